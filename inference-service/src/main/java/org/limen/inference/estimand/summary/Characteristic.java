package org.limen.inference.estimand.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Variable;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.workflow.Split;

/**
 * One figure of a covariate at baseline. It is NaN among people of whom it is not known.
 *
 * @param level that of a {@link Statistic#SHARE}
 * @param sample among the rows with a marker, without their weights
 */
public record Characteristic(
        String covariate,
        Statistic statistic,
        String level,
        double cohort,
        double sample,
        double weighted,
        double reference) {

    private static final int MOST_LEVELS = 12;

    /** Means and SDs are of the values that are known, and shares of all the rows. */
    public enum Statistic {
        MEAN,
        SD,
        SHARE,
        OTHER,
        BLANK
    }

    /** Some people's values of a covariate, with their weights. */
    private record Among(Variable covariate, double[] weights) {

        double share(IntPredicate test) {
            return Stats.mean(Rows.compute(weights.length, i -> test.test(i) ? 1 : 0), weights);
        }

        double known(ToDoubleBiFunction<double[], double[]> figure) {
            int[] rows = Rows.where(weights.length, i -> !covariate.isMissing(i));
            return figure.applyAsDouble(Rows.pick(covariate.values(), rows), Rows.pick(weights, rows));
        }
    }

    private record Line(Statistic statistic, String level, ToDoubleFunction<Among> figure) {}

    static List<Characteristic> of(Split split, Optional<Weighting> reference) {
        Weighting own = split.own;
        List<Characteristic> found = new ArrayList<>();
        for (Variable covariate : own.cohort().covariates()) {
            Optional<Among> cohort = split.sampling.isOfWholeCohort()
                            && !own.cohort().phaseTwo().contains(covariate.name())
                    ? Optional.of(new Among(covariate, Rows.filled(own.cohort().rows(), 1)))
                    : Optional.empty();
            Variable sampled = covariate.pick(own.sampled());
            Optional<Among> other = reference.flatMap(arm -> arm.sample().covariates().stream()
                    .filter(each -> each.name().equals(covariate.name()))
                    .findFirst()
                    .map(each -> new Among(each, arm.weights())));
            List<Variable> shown = Stream.concat(
                            Stream.of(cohort.isPresent() ? covariate : sampled),
                            other.stream().map(Among::covariate))
                    .toList();
            for (Line line : lines(shown)) {
                found.add(new Characteristic(
                        covariate.name(),
                        line.statistic,
                        line.level,
                        cohort.map(line.figure::applyAsDouble).orElse(Double.NaN),
                        line.figure.applyAsDouble(new Among(sampled, Rows.filled(own.sampled().length, 1))),
                        line.figure.applyAsDouble(new Among(sampled, own.weights())),
                        other.map(line.figure::applyAsDouble).orElse(Double.NaN)));
            }
        }
        return found;
    }

    /** @param arms one covariate in each arm; their codes mean the same */
    private static List<Line> lines(List<Variable> arms) {
        Variable first = arms.get(0);
        Variable both = new Variable(
                first.name(),
                arms.stream()
                        .flatMapToDouble(arm -> Arrays.stream(arm.values()))
                        .toArray(),
                first.labels());
        double[] known = Arrays.stream(both.values())
                .filter(value -> !Double.isNaN(value))
                .toArray();
        List<Line> lines = new ArrayList<>();
        if (both.labels() == null && Stats.hasMoreValuesThan(known, 2)) {
            lines.add(new Line(Statistic.MEAN, "", among -> among.known(Stats::mean)));
            lines.add(new Line(Statistic.SD, "", among -> Math.sqrt(among.known(Stats::variance))));
        } else {
            List<Integer> levels = Arrays.stream(Rows.byCode(both.codes()))
                    .filter(rows -> !both.isMissing(rows[0]))
                    .sorted(Comparator.comparingInt(rows -> -rows.length))
                    .map(rows -> rows[0])
                    .toList();
            Set<Double> listed = levels.stream()
                    .limit(MOST_LEVELS)
                    .map(row -> both.values()[row])
                    .collect(Collectors.toSet());
            levels.stream()
                    .limit(MOST_LEVELS)
                    .sorted(Comparator.comparing(both::text))
                    .forEach(row -> lines.add(new Line(
                            Statistic.SHARE,
                            both.text(row),
                            among -> among.share(i -> among.covariate.values()[i] == both.values()[row]))));
            if (levels.size() > MOST_LEVELS) {
                lines.add(new Line(
                        Statistic.OTHER,
                        "",
                        among -> among.share(i -> !among.covariate.isMissing(i)
                                && !listed.contains(among.covariate.values()[i]))));
            }
        }
        if (known.length < both.values().length) {
            lines.add(new Line(Statistic.BLANK, "", among -> among.share(among.covariate::isMissing)));
        }
        return lines;
    }
}
