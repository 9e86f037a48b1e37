package org.limen.report.figure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.limen.report.figure.Chart.Axis;
import org.limen.report.figure.Chart.Format;
import org.limen.report.figure.Chart.Kind;
import org.limen.report.figure.Chart.Layer;
import org.limen.report.figure.Chart.Mark;
import org.limen.report.figure.Chart.Style;

class AxesTest {
    @Property(tries = 2000, seed = "1")
    void everyAxisHasTwoTicksOrMore(
            @ForAll Format format,
            @ForAll @DoubleRange(min = -5, max = 5) double low,
            @ForAll @DoubleRange(min = 0, max = 4) double span,
            @ForAll @DoubleRange(min = 1, max = 10) double room,
            @ForAll boolean round) {
        Scale scale = Scale.of(new Axis("", format), DoubleStream.of(low, low + span), room, round);

        assertThat(scale.ticks()).hasSizeGreaterThan(1).allMatch(scale::holds);
        assertThat(scale.ticks().stream().map(scale::label)).doesNotHaveDuplicates();
    }

    @Test
    void aFarCaseDoesNotStretchTheAxis() {
        Style style = Style.SERIES.get(0);
        Axis axis = new Axis("", Format.NUMBER);
        Chart chart = new Chart(
                "",
                axis,
                axis,
                List.of(
                        Layer.line("", style, Stream.of(Mark.at(0, 1), Mark.at(2, 1))),
                        Layer.of(Kind.RUG, "", style, 1, Stream.of(Mark.at(2.5, 0), Mark.at(16, 0)))),
                Optional.empty());

        assertThat(chart.xs().max()).hasValue(2.5);
    }
}
