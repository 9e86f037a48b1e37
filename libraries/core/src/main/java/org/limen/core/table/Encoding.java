package org.limen.core.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;

/** Covariates as features: blanks imputed and flagged, categories as indicators, constants and copies left out. */
public record Encoding(List<Feature> features, double[][] columns, List<Notice> notices) {
    public static final int MAX_CATEGORIES = 300;

    /** A column with more labels than this is taken for an id or a date, unless the caller says that it is a factor. */
    private static final int USUAL_CATEGORIES = 100;

    public static final int MAX_FEATURES = 500;

    /** An upper bound on the number of features, known before any is computed. Refuses id-like columns. */
    public static int width(List<Variable> variables) {
        int width = 0;
        for (Variable variable : variables) {
            width += variable.labels() == null
                    ? 1
                    : Math.max(0, categories(variable).size() - 1);
            width += variable.missingRows().length > 0 ? 1 : 0;
        }
        if (width > MAX_FEATURES) {
            throw InvalidInput.field(
                    InvalidInput.Reason.LIMIT_EXCEEDED,
                    "roles.covariates",
                    "they make " + width + " features; the limit is " + MAX_FEATURES);
        }
        return width;
    }

    /**
     * Refuses a categorical covariate that names rows and not groups of them.
     *
     * @param declared whether the caller has said that it is a factor
     */
    public static void refuseIdLike(Variable variable, boolean declared) {
        int count = variable.labels() == null ? 0 : categories(variable).size();
        if (count > 10 && count > variable.values().length / 2) {
            throw idLike(
                    variable,
                    count,
                    "With so few rows for each label it cannot be adjusted for: leave it out, give it as a number, or use it as the cluster");
        }
        if (count > USUAL_CATEGORIES && !declared) {
            throw idLike(variable, count, "If it is a factor, such as the site, list it in {roles.categorical}");
        }
    }

    public static Encoding of(List<Variable> variables) {
        List<Feature> features = new ArrayList<>();
        List<double[]> columns = new ArrayList<>();
        List<Notice> notices = new ArrayList<>();
        for (Variable variable : variables) {
            String name = "Covariate " + Text.quote(variable.name());
            int before = features.size();
            String dropped = " is constant, so it adjusts for nothing and was left out.";
            for (Feature raw : candidates(variable)) {
                double[] values = raw.apply(variable);
                if (Stats.isConstant(values)) {
                    continue;
                }
                Feature feature = standardized(raw, values);
                double[] column = feature.apply(variable);
                int twin = IntStream.range(0, columns.size())
                        .filter(j -> same(columns.get(j), column))
                        .findFirst()
                        .orElse(-1);
                if (twin < 0) {
                    features.add(feature);
                    columns.add(column);
                } else {
                    dropped = " repeats " + Text.quote(features.get(twin).name()) + " and was left out.";
                }
            }
            int blanks = variable.missingRows().length;
            if (features.size() == before) {
                notices.add(new Notice("COVARIATE_LEFT_OUT", name + dropped).about(variable.name()));
            } else if (blanks > 0) {
                notices.add(new Notice(
                                "COVARIATE_IMPUTED",
                                name + " is blank in " + Text.count(blanks, "row") + ". The rows were kept, with its "
                                        + (variable.labels() == null ? "median" : "commonest category")
                                        + " and an indicator of being blank.")
                        .about(variable.name()));
            }
        }
        return new Encoding(features, columns.toArray(double[][]::new), notices);
    }

    private static List<Feature> candidates(Variable variable) {
        List<Feature> candidates = new ArrayList<>();
        String name = variable.name();
        if (variable.labels() == null) {
            candidates.add(new Feature(name, Feature.Source.NUMBER, median(variable), "", 0, 1, List.of()));
        } else {
            List<String> labels = categories(variable);
            for (int k = 1; k < labels.size(); k++) {
                candidates.add(
                        new Feature(name, Feature.Source.LABEL, 0, labels.get(k), 0, 1, k == 1 ? labels : List.of()));
            }
        }
        if (variable.missingRows().length > 0) {
            candidates.add(new Feature(name, Feature.Source.IS_MISSING, 0, "", 0, 1, List.of()));
        }
        return candidates;
    }

    /** The labels in use, the commonest first, since it becomes the baseline. */
    private static List<String> categories(Variable variable) {
        List<String> labels = Objects.requireNonNull(variable.labels());
        int[] counts = new int[labels.size()];
        for (double code : variable.values()) {
            if (!Double.isNaN(code)) {
                counts[(int) code]++;
            }
        }
        int[] used = Rows.where(counts.length, code -> counts[code] > 0);
        if (used.length > MAX_CATEGORIES) {
            throw idLike(
                    variable,
                    used.length,
                    "A factor may have " + MAX_CATEGORIES
                            + " levels: merge some, leave it out, or give it as a number");
        }
        return Arrays.stream(used)
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(code -> -counts[code]).thenComparing(labels::get))
                .map(labels::get)
                .toList();
    }

    private static InvalidInput idLike(Variable variable, int count, String remedy) {
        return InvalidInput.column(
                InvalidInput.Reason.ID_LIKE_COLUMN,
                variable.name(),
                "it has " + count + " different labels in " + Text.count(variable.values().length, "row")
                        + ", like an id or a date written as text. " + remedy);
    }

    private static double median(Variable variable) {
        double[] present =
                Rows.pick(variable.values(), Rows.where(variable.values().length, i -> !variable.isMissing(i)));
        // A complete column's median only serves later predictions, so a thinned copy will do.
        double[] sorted = present.length < variable.values().length
                ? present
                : Rows.pick(present, Rows.spread(present.length, 2001));
        Arrays.sort(sorted);
        return sorted.length == 0 ? 0 : sorted[sorted.length / 2];
    }

    private static Feature standardized(Feature raw, double[] values) {
        double[] equal = Rows.filled(values.length, 1);
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        // Dividing a rare indicator by its tiny SD would all but free it from the penalty.
        double scale = Stats.hasMoreValuesThan(values, 2)
                ? Math.sqrt(Stats.variance(values, equal))
                : (range.getMax() - range.getMin()) / 2;
        return new Feature(
                raw.column(),
                raw.source(),
                raw.fill(),
                raw.label(),
                Stats.mean(values, equal),
                Math.max(scale, 1e-150),
                raw.knownLabels());
    }

    private static boolean same(double[] a, double[] b) {
        return IntStream.range(0, a.length).allMatch(i -> Math.abs(a[i] - b[i]) < 1e-9)
                || IntStream.range(0, a.length).allMatch(i -> Math.abs(a[i] + b[i]) < 1e-9);
    }
}
