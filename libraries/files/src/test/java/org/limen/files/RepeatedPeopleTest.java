package org.limen.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.limen.core.message.InvalidInput;
import org.limen.core.table.Condition;
import org.limen.files.ReadOptions.Use;

class RepeatedPeopleTest {
    private static final int PEOPLE = 150;

    /** A person's age, titer, last day and event. */
    private record Person(String id, int age, int titer, int time, int event) {}

    private static List<Person> people(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return IntStream.range(0, PEOPLE)
                .mapToObj(i -> new Person(
                        "k" + random.nextLong(1L << 40),
                        random.nextInt(20, 80),
                        10 << random.nextInt(5),
                        random.nextInt(1, 366),
                        random.nextInt(3) / 2))
                .toList();
    }

    private static Reads reads() {
        return new Reads().with("age", Use.COVARIATE).with("T", Use.TIME);
    }

    private static String table(String header, Stream<String> rows) {
        return rows.collect(Collectors.joining("\n", header + "\n", "\n"));
    }

    private static Stream<String> intervals(Person person) {
        return IntStream.iterate(0, from -> from < person.time(), from -> from + 90)
                .mapToObj(from -> "%s,%d,%d,%d,%d,%d"
                        .formatted(
                                person.id(),
                                person.age(),
                                person.titer(),
                                from,
                                Math.min(person.time(), from + 90),
                                from + 90 < person.time() ? 0 : person.event()));
    }

    @Property(tries = 20, seed = "1")
    void intervalsInAnyOrderAreRefusedUntilTheirStartMergesThem(@ForAll long seed, @ForAll boolean clustered) {
        List<Person> people = people(seed);
        List<String> rows = new ArrayList<>(
                people.stream().flatMap(RepeatedPeopleTest::intervals).toList());
        Collections.shuffle(rows, new Random(seed));
        String text = table("who,age,A,from,T,Y", rows.stream());
        Reads reads = clustered ? reads().cluster("who") : reads();
        assertThat(reads.refusal(text))
                .returns("who", InvalidInput::columnName)
                .hasMessageContaining("reading.start from");
        Map<String, List<Double>> cells = Reads.cells(reads.start("from").of(text));
        assertThat(IntStream.range(0, cells.get("T").size())
                        .mapToObj(i -> Stream.of("age", "A", "T", "Y")
                                .map(name -> cells.get(name).get(i).intValue())
                                .toList()))
                .containsExactlyInAnyOrderElementsOf(people.stream()
                        .map(each -> List.of(each.age(), each.titer(), each.time(), each.event()))
                        .toList());
    }

    @Test
    void rowsThatContinueEachOtherNeedNoId() {
        String text = table(
                "age,A,from,T,Y",
                people(1).stream()
                        .flatMap(RepeatedPeopleTest::intervals)
                        .map(row -> row.substring(row.indexOf(',') + 1)));
        assertThat(reads().refusal(text).mentionedFields()).contains("reading.start");
        assertThat(reads().start("from").of(text).rowsMerged())
                .isEqualTo(text.lines().count() - 1 - PEOPLE);
        assertThat(reads().id("").of(text).notices()).isEmpty();
    }

    @Test
    void intervalsWithAGapOrWithThePersonsOutcomeOnEachAreNotMerged() {
        String whole = table("who,age,A,from,T,Y", people(1).stream().flatMap(RepeatedPeopleTest::intervals));
        assertThat(reads().start("from").refusal(whole + "z,30,10,0,90,0\nz,30,10,120,200,1\n"))
                .hasMessageContaining("'z'", "gap");
        String repeated = table(
                "who,age,A,from,T,Y",
                people(1).stream()
                        .flatMap(each -> intervals(each).map(row -> row.replaceFirst(".$", "" + each.event()))));
        assertThat(reads().start("from").refusal(repeated).reason()).isEqualTo(InvalidInput.Reason.DUPLICATE);
    }

    @Test
    void visitsAreFoundFromTheOutcomeThatTheyRepeat() {
        String text = table(
                "n,visit,age,A,T,Y",
                IntStream.range(0, 2)
                        .boxed()
                        .flatMap(visit -> people(2).stream()
                                .map(each -> "%s,%d,%d,%d,%d,%d"
                                        .formatted(
                                                each.id(),
                                                visit,
                                                each.age(),
                                                each.titer() * (1 + visit),
                                                each.time(),
                                                each.event()))));
        DataFile file = reads().of(text);
        assertThat(file.idColumn()).isPresent();
        assertThat(file.repeatedPerson(PEOPLE))
                .returns("n", InvalidInput::columnName)
                .hasMessageContaining("'visit' ('0', '1')");
        assertThat(reads().where(Condition.equal("visit", "1")).of(text).idColumn())
                .isEmpty();
    }

    @Test
    void aLongFileIsSearchedPastItsFirstRows() {
        SplittableRandom random = new SplittableRandom(1);
        List<String> people = IntStream.range(0, 6000)
                .mapToObj(i -> i + "," + random.nextInt(20, 80) + "," + random.nextInt(1, 500) + ","
                        + random.nextInt(1, 366) + "," + i % 2)
                .toList();
        assertThat(reads().of(table("n,age,A,T,Y", Stream.concat(people.stream(), people.stream())))
                        .idColumn())
                .isPresent();
    }

    @Property(tries = 60, seed = "1")
    void householdsMatchedSetsAndDerivedColumnsAreNotPeople(
            @ForAll long seed, @ForAll @IntRange(max = 4) int kind, @ForAll boolean adjusted) {
        List<Person> people = people(seed);
        String text = table("other,age,A,T,Y", IntStream.range(0, PEOPLE).mapToObj(i -> {
            Person own = people.get(i);
            Person head = people.get(i - i % 3);
            return switch (kind) {
                        case 0 -> head.id() + "," + own.age() + "," + own.titer();
                        case 1 -> head.id() + "," + head.age() + "," + own.titer();
                        case 2 -> head.id() + "," + own.age() + "," + (i % 3 == 0 ? own.titer() : "");
                        case 3 ->
                            7 * (1 + own.time() / 9) + "," + own.age() + ","
                                    + Math.log(1 + Math.floorDiv(own.time(), 9));
                        default -> (2020 - own.age()) + "," + own.age() + "," + own.titer();
                    }
                    + "," + own.time() + "," + own.event();
        }));
        assertThat((adjusted ? reads() : reads().without("age")).of(text).idColumn())
                .isEmpty();
    }

    @Test
    void clustersThatShareEverythingAtBaselineOnlyNeedDeclaring() {
        List<Person> people = people(3);
        String text = table(
                "house,age,A,T,Y",
                IntStream.range(0, PEOPLE)
                        .mapToObj(i -> "%d,%d,%d,%d,%d"
                                .formatted(
                                        i / 3,
                                        people.get(i / 3).age(),
                                        people.get(i / 3).titer(),
                                        people.get(i).time(),
                                        people.get(i).event())));
        assertThat(reads().of(text).repeatedPerson(1).mentionedFields()).contains("roles.cluster");
        assertThat(reads().cluster("house").of(text).idColumn()).isEmpty();
    }

    @Test
    void aRedcapExportNamesTheFilterThatKeepsItsMainRows() {
        String text = table(
                "study_no,redcap_event_name,redcap_repeat_instrument,age,A,T,Y",
                people(4).stream()
                        .flatMap(each -> Stream.of(
                                "%s,base,,%d,%d,%d,%d"
                                        .formatted(each.id(), each.age(), each.titer(), each.time(), each.event()),
                                each.id() + ",later,,,,1,0")));
        assertThat(reads().cluster("study_no").refusal(text))
                .returns("study_no", InvalidInput::columnName)
                .hasMessageContaining("'redcap_event_name=base'");
        assertThat(Reads.cells(reads().where(Condition.equal("redcap_event_name", "base"))
                                .of(text))
                        .get("Y"))
                .hasSize(PEOPLE);
    }

    @Test
    void neighboursInASortedFileAndPlacesThatSetTheMarkerAreNotPeople() {
        SplittableRandom random = new SplittableRandom(1);
        String text = table(
                "score,state,A,Y",
                IntStream.range(0, 3000)
                        .mapToObj(i ->
                                random.nextInt(30) + "," + i / 100 + "," + i / 100 * 7 % 31 + "," + random.nextInt(2)));
        assertThat(new Reads().of(text).idColumn()).isEmpty();
    }

    /** Each row of {@link #intervals}, as its cells, changed. */
    private static String changed(String header, long seed, Function<String[], String> change) {
        return table(
                header,
                people(seed).stream()
                        .flatMap(RepeatedPeopleTest::intervals)
                        .map(row -> row.split(",", -1))
                        .sorted(Comparator.comparing(cells -> Integer.valueOf(cells[3])))
                        .map(change));
    }

    @Property(tries = 10, seed = "1")
    void periodsAreFoundThoughACovariateChangesOrTheIdIsOdd(@ForAll long seed) {
        Map<String, Integer> numbers = new HashMap<>();
        ToIntFunction<String[]> number = cells -> numbers.computeIfAbsent(cells[0], id -> numbers.size());
        Function<String[], String> rest =
                cells -> String.join(",", List.of(cells).subList(1, 6));
        String ageing = changed(
                "who,age,A,T,Y",
                seed,
                cells -> String.join(",", cells[0], cells[1] + "." + cells[3], cells[2], cells[4], cells[5]));
        assertThat(reads().cluster("who").refusal(ageing).columnName()).isEqualTo("who");
        for (String text : List.of(
                changed(
                        "who,age,A,from,T,Y",
                        seed,
                        cells -> "1.%03d,%s".formatted(number.applyAsInt(cells), rest.apply(cells))),
                changed(
                        "centre,no,age,A,from,T,Y",
                        seed,
                        cells -> number.applyAsInt(cells) / 15 + "," + number.applyAsInt(cells) % 15 + ","
                                + rest.apply(cells)))) {
            assertThat(Reads.cells(reads().start("from").of(text)).get("T")).hasSize(PEOPLE);
        }
    }

    @Test
    void withNoIdAndInAnyOrderIntervalsAreRefusedButNotMerged() {
        String text = changed(
                "age,A,from,T,Y",
                1,
                cells -> String.join(
                        ",",
                        cells[1],
                        cells[2] + "." + Math.floorMod(cells[0].hashCode(), 97),
                        cells[3],
                        cells[4],
                        cells[5]));
        assertThat(reads().start("from").refusal(text).mentionedFields()).contains("reading.id");
    }

    @Test
    void intervalsWithGapsAreFoundAndRefusedEvenAsClusters() {
        String text = changed(
                "who,age,A,from,T,Y",
                1,
                cells -> String.join(
                        ",",
                        cells[0],
                        cells[1] + "." + cells[3],
                        cells[2],
                        "" + (Integer.parseInt(cells[3]) * 2),
                        "" + (Integer.parseInt(cells[3]) + Integer.parseInt(cells[4])),
                        cells[5]));
        assertThat(reads().cluster("who").start("from").refusal(text)).hasMessageContaining("gap");
    }

    @Test
    void visitsThatStopWithFollowUpWouldWeighPeopleByTheirNumber() {
        String text = table(
                "who,age,A,T,Y",
                people(5).stream()
                        .flatMap(each -> IntStream.rangeClosed(0, each.time() / 90)
                                .mapToObj(visit -> "%s,%d,%d,%d,%d"
                                        .formatted(
                                                each.id(),
                                                each.age(),
                                                each.titer() + visit,
                                                each.time(),
                                                each.event()))));
        assertThat(reads().cluster("who").refusal(text).columnName()).isEqualTo("who");
    }

    @Test
    void aCodeForEachLevelOfTheMarkerIsNoPerson() {
        SplittableRandom random = new SplittableRandom(1);
        String text = table(
                "code,A,Y",
                random.ints(300, 0, 30).mapToObj(level -> "T" + level + "," + level + "," + random.nextInt(2)));
        assertThat(new Reads().of(text).idColumn()).isEmpty();
    }

    @Test
    void aCaseAndItsControlAreNotIntervals() {
        SplittableRandom random = new SplittableRandom(1);
        String text = table("pair,visit,age,A,T,Y", IntStream.range(0, 400).mapToObj(i -> {
            int time = i % 2 == 0 ? 365 : random.nextInt(31, 330);
            return "%d,%d,%d,%d,%d,%d".formatted(i / 2, time - 30, 20 + i / 2 % 50, random.nextInt(500), time, i % 2);
        }));
        assertThat(reads().of(text).idColumn()).isEmpty();
    }
}
