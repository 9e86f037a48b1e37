package org.limen.inference.study;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.random.Folds;
import org.limen.core.random.Seeds;
import org.limen.core.table.Variable;

/**
 * The people behind one curve.
 *
 * @param key tells it from every other cohort of the analysis, which a name that was cut short would not
 * @param name for messages; empty when there is only one cohort
 * @param marker {@linkplain Direction#orient oriented}, and NaN where it is blank
 * @param phaseTwo the names of the covariates that are known only with the marker
 * @param folds the caller's
 */
public record Cohort(
        String key,
        String name,
        double[] marker,
        Outcome outcome,
        List<Variable> covariates,
        List<String> phaseTwo,
        Units units,
        Optional<int[]> folds) {
    public int rows() {
        return marker.length;
    }

    public boolean isSampled(int row) {
        return !Double.isNaN(marker[row]);
    }

    public int[] sampledRows() {
        return Rows.where(rows(), this::isSampled);
    }

    public int countSampled(int[] rows) {
        return (int) Arrays.stream(rows).filter(this::isSampled).count();
    }

    /** The covariates that are known without the marker. Only they may enter a model of the whole cohort. */
    public List<Variable> phaseOne() {
        return covariates.stream().filter(v -> !phaseTwo.contains(v.name())).toList();
    }

    /** The covariates that may explain who left: those of phase one, and any other that dropouts have as often as completers. */
    public List<Variable> knownOfDropouts() {
        return covariates.stream()
                .filter(v -> !phaseTwo.contains(v.name()) || Phases.isKnownOfDropouts(v, outcome))
                .toList();
    }

    public Cohort withoutMarkers(IntPredicate blanked) {
        double[] kept = Rows.compute(rows(), i -> blanked.test(i) ? Double.NaN : marker[i]);
        return new Cohort(key, name, kept, outcome, covariates, phaseTwo, units, folds);
    }

    public Cohort withMarker(DoubleUnaryOperator recoded) {
        return new Cohort(
                key, name, Arrays.stream(marker).map(recoded).toArray(), outcome, covariates, phaseTwo, units, folds);
    }

    /** Some rows' shares of the cohort's rows and of its events, or of a score's total. */
    public record Stake(double rows, double events) {
        public double larger() {
            return Math.max(rows, events);
        }

        public String describe() {
            return Text.percent(rows, 2) + " of rows, " + Text.percent(events, 2) + " of events";
        }
    }

    public Stake stake(int[] rows) {
        ToDoubleFunction<IntStream> events = some -> some.filter(outcome::isEvent)
                .mapToDouble(i -> outcome.values()[i])
                .sum();
        double own = events.applyAsDouble(Arrays.stream(rows));
        return new Stake(
                (double) rows.length / rows(), own == 0 ? 0 : own / events.applyAsDouble(IntStream.range(0, rows())));
    }

    /** Prefixes a message with the cohort's name. */
    public String about(String message) {
        return name.isEmpty() ? message : "[" + name + "] " + message;
    }

    public Notice notice(String code, String message) {
        return new Notice(code, about(message));
    }

    /** A notice about another cohort, as one about this. */
    public Notice adopt(Notice notice, Cohort other) {
        String start = other.about("");
        return notice.message().startsWith(start)
                ? new Notice(
                        notice.code(), about(notice.message().substring(start.length())), notice.column(), notice.row())
                : notice;
    }

    public Cohort pick(int[] rows) {
        if (rows.length == rows()) {
            return this;
        }
        return new Cohort(
                key,
                name,
                Rows.pick(marker, rows),
                outcome.pick(rows),
                covariates.stream().map(v -> v.pick(rows)).toList(),
                phaseTwo,
                units.pick(rows),
                folds.map(given -> Rows.pick(given, rows)));
    }

    /** The caller's folds, or new ones stratified on (Δ, Y) and on being sampled. */
    public int[] assignFolds(int count, long seed) {
        return folds.orElseGet(() -> {
            int[] classes = Folds.outcomeStrata(outcome.events());
            Arrays.setAll(classes, i -> 2 * classes[i] + (isSampled(i) ? 1 : 0));
            return Folds.assign(classes, units.ids(), count, Seeds.derive(seed, "folds"));
        });
    }

    /** Refuses a cohort that can give no answer. */
    public void requireEstimable() {
        int[] sampled = sampledRows();
        if (unitsUpTo(2) < 2) {
            throw InvalidInput.field(
                    InvalidInput.Reason.NO_ROWS,
                    units.clustered() ? "roles.cluster" : "table",
                    about("a standard error needs at least two independent rows or clusters"));
        }
        if (outcome instanceof Outcome.TimeToEvent timed) {
            double longest = Arrays.stream(sampled)
                    .mapToDouble(i -> timed.time()[i])
                    .max()
                    .orElseThrow();
            if (timed.horizon() > longest) {
                throw InvalidInput.field(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        "options.horizons",
                        about(Text.number(timed.horizon()) + " is beyond all follow-up, which ends at "
                                + Text.number(longest)
                                + (sampled.length < rows() ? " among the rows with a marker" : "")));
            }
        }
    }

    /** How many independent units have a marker, counting no further than {@code most}. */
    public long unitsUpTo(int most) {
        return Arrays.stream(sampledRows())
                .map(i -> units.ids()[i])
                .distinct()
                .limit(most)
                .count();
    }
}
