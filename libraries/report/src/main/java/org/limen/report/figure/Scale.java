package org.limen.report.figure;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.limen.core.message.Text;
import org.limen.report.figure.Chart.Axis;
import org.limen.report.figure.Chart.Format;

/** An axis's ends and its ticks. */
record Scale(Format format, double low, double high, List<Double> ticks, List<Double> minorTicks) {
    /**
     * @param room about how many labels fit
     * @param round whether to reach out to the next ticks, or only a little past the data
     */
    static Scale of(Axis axis, DoubleStream values, double room, boolean round) {
        if (!axis.rows().isEmpty()) {
            return new Scale(axis.format(), axis.from(), axis.to(), List.of(), List.of());
        }
        DoubleSummaryStatistics range = DoubleStream.concat(
                        values, axis.include().stream().mapToDouble(x -> x))
                .summaryStatistics();
        boolean fixed = !Double.isNaN(axis.from());
        double low = fixed ? axis.from() : Math.max(axis.floor(), range.getCount() == 0 ? 0 : range.getMin());
        double high = fixed ? axis.to() : Math.max(low, range.getCount() == 0 ? 1 : range.getMax());
        double margin = high - low <= 1e-9 * Math.abs(high)
                ? high == 0 ? 1 : Math.abs(high) / 10
                : fixed || round ? 0 : (high - low) / 40;
        low -= margin;
        high += margin;
        boolean power = axis.format() == Format.POWER && Math.max(-low, high) < 300;
        if (power && high - low > 0.4) {
            Scale scale = logarithmic(axis, low, high, room);
            if (scale.ticks.size() > 1) {
                return scale;
            }
        }
        Scale scale = linear(axis, low, high, Math.max(2, room), round && !fixed, power);
        // A step that is rounded up can leave too few ticks to read the axis by.
        for (double more = Math.max(2, room); scale.ticks.size() < (room < 3 ? 2 : 3) && more < 20; more++) {
            scale = linear(axis, low, high, more + 1, round && !fixed, power);
        }
        return scale;
    }

    /** @param power whether the ends are logarithms, and the ticks are to be round in natural units */
    private static Scale linear(Axis axis, double low, double high, double room, boolean round, boolean power) {
        double from = power ? Math.pow(10, low) : low;
        double to = power ? Math.pow(10, high) : high;
        double step = step((to - from) / room);
        if (round && !power) {
            from = step * Math.floor(from / step + 1e-6);
            to = step * Math.ceil(to / step - 1e-6);
        }
        double first = Math.ceil(from / step - 1e-6);
        return new Scale(
                power || axis.format() != Format.POWER ? axis.format() : Format.NUMBER,
                power ? low : from,
                power ? high : to,
                IntStream.rangeClosed(0, (int) (Math.floor(to / step + 1e-6) - first))
                        .mapToObj(k -> power ? Math.log10((first + k) * step) : (first + k) * step)
                        .toList(),
                List.of());
    }

    /** The value's place, from 0 at the low end to 1 at the high. */
    double share(double value) {
        return (value - low) / (high - low);
    }

    boolean holds(double value) {
        return share(value) > -1e-9 && share(value) < 1 + 1e-9;
    }

    /** A logarithm's label, written out. On a short axis, three digits would not tell the ticks apart. */
    String natural(double value) {
        return Text.rounded(Math.pow(10, value), high - low > 0.4 ? 3 : 10);
    }

    String label(double value) {
        if (format == Format.POWER) {
            return Math.abs(value) < 5.99 || value != Math.rint(value)
                    ? natural(value)
                    : "10"
                            + Text.number(value)
                                    .chars()
                                    .mapToObj(c -> c == '-' ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹".substring(c - '0', c - '0' + 1))
                                    .collect(Collectors.joining());
        }
        double shown = Math.abs(value) < 1e-9 * (high - low) ? 0 : value;
        return (format == Format.PERCENT ? Text.rounded(100 * shown, 10) + "%" : Text.rounded(shown, 10))
                .replace('-', '−');
    }

    /** Ticks at the dilution steps, or else at 1, 2 and 5 of each decade, or at fewer where those would crowd. */
    private static Scale logarithmic(Axis axis, double low, double high, double room) {
        Scale ends = new Scale(Format.POWER, low, high, List.of(), List.of());
        Function<List<Integer>, List<Double>> multiples =
                digits -> IntStream.rangeClosed((int) Math.floor(low), (int) Math.ceil(high))
                        .boxed()
                        .flatMap(decade -> digits.stream().map(digit -> decade + Math.log10(digit)))
                        .filter(ends::holds)
                        .toList();
        List<Double> steps = axis.steps().stream().filter(ends::holds).toList();
        List<Double> decades = multiples.apply(List.of(1));
        List<Double> all = steps.size() > 1
                ? steps
                : decades.size() > 2 || (decades.size() == 2 && room < 6) ? decades : multiples.apply(List.of(1, 2, 5));
        int every = (int) Math.ceil(all.size() / Math.max(3, 1.5 * room));
        return new Scale(
                Format.POWER,
                low,
                high,
                IntStream.range(0, all.size())
                        .filter(k -> k % every == 0)
                        .mapToObj(all::get)
                        .toList(),
                steps.size() > 1
                        ? steps
                        : high - low < 7 ? multiples.apply(List.of(1, 2, 3, 4, 5, 6, 7, 8, 9)) : decades);
    }

    /** The least of 1, 2 or 5 times a power of ten that is as large. */
    static double step(double rough) {
        double power = Math.pow(10, Math.floor(Math.log10(rough)));
        return DoubleStream.of(1, 2, 5)
                .map(digit -> digit * power)
                .filter(step -> step >= rough * (1 - 1e-9))
                .findFirst()
                .orElse(10 * power);
    }
}
