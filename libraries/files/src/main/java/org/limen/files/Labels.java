package org.limen.files;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Condition;
import org.limen.core.table.Variable;
import org.limen.files.format.Cells;
import org.limen.support.Limits;

/** Reads a column of labels. They stay as typed, so that 01 and 1 are two. */
final class Labels {
    /** What a reader overlooks in a label: spaces, invisible marks and a final stop. */
    private static final Pattern UNSEEN = Pattern.compile("[\\s\\p{Cf}\\uFFFD]|[.,;:]$");

    private static final Pattern WHOLE = Pattern.compile("^(-?\\d+)[.,]0+$");
    private static final Map<String, String> OPPOSITES = Map.of(
            "Yes", "No", "yes", "no", "YES", "NO", "y", "n", "TRUE", "FALSE", "True", "False", "true", "false", "T",
            "F", "1", "0");

    private Labels() {}

    /** @param keepWords whether NA and its like are labels */
    static Variable read(FileColumn column, boolean keepWords) {
        Map<String, Integer> typed = new LinkedHashMap<>();
        double[] codes = Rows.compute(column.size(), i -> {
            if (column.isMissing(i) || (!keepWords && column.isBlankWord(i))) {
                return Double.NaN;
            }
            if (column.text(i).length() > Limits.MAX_LABEL_LENGTH) {
                throw column.error(i, "is over the " + Limits.MAX_LABEL_LENGTH + " characters that a label may have");
            }
            return typed.computeIfAbsent(
                    Normalizer.normalize(column.text(i), Normalizer.Form.NFC), label -> typed.size());
        });
        // Programs write the code 2 as 2.0 once its column has a blank.
        List<String> whole = typed.keySet().stream().map(Labels::whole).toList();
        List<String> labels = !column.holdsLabels && new HashSet<>(whole).size() == whole.size()
                ? whole
                : List.copyOf(typed.keySet());
        Variable variable = new Variable(column.name, codes, labels);
        return column.blankIsNo ? withNo(column, variable) : variable;
    }

    /** The same cells, with the labels in the order in which {@code whole} first has them. */
    static Variable inOrderOf(FileColumn whole, Variable part) {
        List<String> labels = Objects.requireNonNull(part.labels());
        Map<String, Integer> first = new HashMap<>();
        for (int i = 0; i < whole.size(); i++) {
            first.putIfAbsent(whole.isMissing(i) ? "" : Normalizer.normalize(whole.text(i), Normalizer.Form.NFC), i);
        }
        List<String> ordered = labels.stream()
                .sorted(Comparator.comparing(label -> first.getOrDefault(label, whole.size())))
                .toList();
        Map<String, Integer> codes = new HashMap<>();
        ordered.forEach(label -> codes.put(label, codes.size()));
        return new Variable(
                part.name(),
                Rows.compute(
                        part.values().length,
                        i -> part.isMissing(i) ? Double.NaN : codes.getOrDefault(part.text(i), 0)),
                ordered);
    }

    /** As numbers, if nothing of their spelling is lost by that. */
    static Variable simplest(Variable variable) {
        List<String> labels = Objects.requireNonNull(variable.labels());
        double[] numbers = labels.stream()
                .map(label -> label.replace(',', '.'))
                .mapToDouble(label -> Condition.number(label)
                        .filter(number -> Text.number(number).equals(label) && !label.matches(".*\\.\\d{3}"))
                        .orElse(Double.NaN))
                .toArray();
        return Arrays.stream(numbers).allMatch(Double::isFinite) && Stats.distinct(numbers).length == numbers.length
                ? Variable.numeric(
                        variable.name(),
                        Rows.compute(
                                variable.values().length,
                                i -> variable.isMissing(i) ? Double.NaN : numbers[(int) variable.values()[i]]))
                : variable;
    }

    /** Whether the column has blanks and one label, which says yes. */
    static boolean isFlag(Variable variable) {
        List<String> labels = variable.labels();
        return labels != null && labels.size() == 1 && variable.missingRows().length > 0 && says(labels.get(0), 1);
    }

    /** The flag with "no" where nothing was entered. */
    static Variable withNo(FileColumn column, Variable flag) {
        List<String> labels = new ArrayList<>(Objects.requireNonNull(flag.labels()));
        if (labels.size() > 1 && !labels.stream().allMatch(label -> says(label, 0) || says(label, 1))) {
            throw InvalidInput.field(
                    InvalidInput.Reason.WRONG_TYPE,
                    "reading.blank_is_no",
                    "column " + Text.quote(column.name) + " is not a flag: it has " + Text.quote(labels.get(0))
                            + " and " + Text.quote(labels.get(1)));
        }
        if (labels.stream().noneMatch(label -> says(label, 0))) {
            labels.add(labels.isEmpty() ? "N" : OPPOSITES.getOrDefault(labels.get(0), "N"));
        }
        int no = Rows.where(labels.size(), k -> says(labels.get(k), 0))[0];
        return new Variable(
                column.name, Rows.compute(column.size(), i -> column.isUnmarked(i) ? no : flag.values()[i]), labels);
    }

    /** Two labels that are usually one category typed two ways. Merging them would be a guess. */
    static Optional<List<String>> lookAlikes(List<String> labels) {
        Map<String, String> seen = new HashMap<>();
        for (String label : labels) {
            String plain = Normalizer.normalize(label, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
            String earlier = seen.putIfAbsent(
                    Condition.number(plain)
                            .filter(number -> plain.length() <= 15)
                            .map(Text::number)
                            .orElse(UNSEEN.matcher(plain).replaceAll("")),
                    label);
            if (earlier != null) {
                return Optional.of(List.of(earlier, label));
            }
        }
        return Optional.empty();
    }

    static void warnOf(FileColumn column, Variable variable) {
        lookAlikes(Objects.requireNonNullElse(variable.labels(), List.of()))
                .ifPresent(pair -> column.notices.accept(new Notice(
                        "LABELS_LOOK_ALIKE",
                        "Column " + Text.quote(column.name) + " has labels that look alike, such as "
                                + Text.quote(pair.get(0)) + " and " + Text.quote(pair.get(1))
                                + "; they were kept apart.")));
    }

    static String whole(String label) {
        return label.endsWith("0") ? WHOLE.matcher(label).replaceFirst("$1") : label;
    }

    private static boolean says(String label, int answer) {
        return label.equals(Integer.toString(answer))
                || Objects.equals(Cells.flag(label), (double) answer)
                || (answer == 1 && label.equalsIgnoreCase("x"));
    }
}
