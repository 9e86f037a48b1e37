package org.limen.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.limen.v1.Curve;
import org.limen.v1.Heading;
import org.limen.v1.Point;
import org.limen.v1.Sample;

/**
 * The results of one group, marker and horizon.
 *
 * @param curves one for each estimator, the adjusted ones first
 */
public record Section(Wording words, List<Curve> curves) {
    public static List<Section> all(Wording words) {
        return words.file().getResult().getCurvesList().stream()
                .collect(Collectors.groupingBy(
                        curve -> List.of(curve.getGroup(), curve.getMarker(), curve.getHorizon()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .map(curves -> new Section(
                        words,
                        curves.stream()
                                .sorted(Comparator.comparing(Curve::getEstimator))
                                .toList()))
                .toList();
    }

    /** The curve that figures and headlines show. */
    public Curve main() {
        return curves.get(0);
    }

    public Sample sample() {
        return words.sample(main());
    }

    public String title() {
        return words.title(main());
    }

    /** Those of a result's parts that are about this section. */
    public <T> List<T> own(List<T> parts, Function<T, Heading> heading) {
        return parts.stream()
                .filter(part -> {
                    Heading its = heading.apply(part);
                    return its.getGroup().equals(main().getGroup())
                            && its.getMarker().equals(main().getMarker())
                            && its.getHorizon() == main().getHorizon();
                })
                .toList();
    }

    /** What tells it from the other sections. */
    public String brief() {
        return words.brief(main());
    }

    public String marker() {
        return words.label(main().getMarker());
    }

    /** The position of the threshold that headlines quote: the strictest that is OK and that a quarter of the people reach, or else the loosest. */
    public OptionalInt quotedPoint() {
        List<Point> points = main().getInference().getPointsList();
        int[] banded = IntStream.range(0, points.size())
                .map(j -> words.isAbove() ? j : points.size() - 1 - j)
                .filter(j -> points.get(j).getRisk().hasBandUpper())
                .toArray();
        // The far end of a curve rests on a handful of events.
        return IntStream.concat(
                        Arrays.stream(banded).limit(1),
                        Arrays.stream(banded)
                                .filter(j -> Frames.isOk(points.get(j))
                                        && points.get(j).getSupport().getShareAbove() >= 0.25))
                .reduce((earlier, later) -> later);
    }
}
