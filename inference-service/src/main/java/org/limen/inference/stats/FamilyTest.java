package org.limen.inference.stats;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.limen.core.numeric.Rows;
import org.limen.core.random.Seeds;

/** One marker's flat-curve test, adjusted for the other markers'. Both are NaN where it has no test. */
public record FamilyTest(double stepDown, double falseDiscovery) {
    /** One for each of {@code tests}, which are of the same people. */
    public static List<FamilyTest> of(List<FlatTest> tests, Confidence confidence) {
        int[] order = IntStream.range(0, tests.size())
                .filter(m -> !Double.isNaN(tests.get(m).pValue()))
                .boxed()
                .sorted(Comparator.comparingDouble(m -> -tests.get(m).largest()))
                .mapToInt(Integer::intValue)
                .toArray();
        List<FlatTest> ranked = Arrays.stream(order).mapToObj(tests::get).toList();
        double[] stepDown = Multiplicity.fixedSequence(againstTheRest(ranked, confidence), Rows.all(order.length));
        double[] discovery = Multiplicity.falseDiscovery(
                ranked.stream().mapToDouble(FlatTest::pValue).toArray());
        FamilyTest[] adjusted = new FamilyTest[tests.size()];
        Arrays.fill(adjusted, new FamilyTest(Double.NaN, Double.NaN));
        for (int rank = 0; rank < order.length; rank++) {
            adjusted[order[rank]] = new FamilyTest(stepDown[rank], discovery[rank]);
        }
        return List.of(adjusted);
    }

    /** Each statistic against the largest difference of its own marker and of all the weaker ones. */
    private static double[] againstTheRest(List<FlatTest> ranked, Confidence confidence) {
        List<Influence> all =
                ranked.stream().flatMap(test -> test.contrasts().stream()).toList();
        FamilyMaximum joint = ranked.size() > 1 && !all.isEmpty()
                ? new FamilyMaximum(all, Seeds.derive(confidence.seed(), "family"), confidence.cancellation())
                : null;
        int exact = ranked.stream().mapToInt(FlatTest::exact).sum();
        int from = 0;
        double[] p = new double[ranked.size()];
        for (int rank = 0; rank < p.length; rank++) {
            FlatTest test = ranked.get(rank);
            double single = 2 * Normal.tail(test.largest());
            p[rank] = test.pValue();
            if (rank < p.length - 1) {
                double tail = joint == null || from == all.size() ? 0 : joint.tail(test.largest(), from);
                p[rank] = Math.max(p[rank], Math.min(1, tail + single * exact));
            }
            from += test.contrasts().size();
            exact -= test.exact();
        }
        return p;
    }
}
