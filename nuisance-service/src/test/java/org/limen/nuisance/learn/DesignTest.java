package org.limen.nuisance.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.DMatrixRMaj;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.nuisance.model.Component;
import org.limen.nuisance.model.Matrix;
import org.limen.nuisance.model.Spline;

class DesignTest {
    /** For any coefficients, βᵀGβ is Σ c (Xβ)², up to the binning, and βᵀ gradient is Σ r Xβ. */
    @Property(seed = "1", tries = 30)
    void theBinnedProductsAreThoseOfTheRows(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int n = 3000;
        double[] first = random.doubles(n, -2, 2).toArray();
        Matrix x = new Matrix(
                new double[][] {
                    first,
                    Rows.compute(n, i -> random.nextInt(2)),
                    Rows.compute(n, i -> first[i] / 2 + random.nextDouble(-1, 1))
                },
                n);
        double[] knots = {-2, -1, 0, 0.5, 2};
        Design design =
                new Design(x, List.of(new BinnedSpline(0, first, knots), new BinnedSpline(2, x.columns()[2], knots)));
        double[] beta = random.doubles(design.size(), -1, 1).toArray();
        double[] logit = new double[n];
        design.logits(beta, new double[n], logit);

        List<Component> parts = LinearLearner.mainTerms(beta, 3);
        parts.add(new Spline(0, knots, Arrays.copyOfRange(beta, design.start(0), design.start(1))));
        parts.add(new Spline(2, knots, Arrays.copyOfRange(beta, design.start(1), design.start(2))));
        double[] exact = Rows.filled(n, beta[0]);
        parts.forEach(part -> part.addTo(exact, x));
        assertThat(logit).containsExactly(exact, within(0.03));

        double[] weights = random.doubles(n).toArray();
        assertThat(Stats.dot(beta, design.gradient(weights))).isCloseTo(Stats.dot(weights, logit), within(1e-8));
        DMatrixRMaj gram = design.gram(weights, () -> false);
        double squares = Stats.dot(weights, Rows.compute(n, i -> logit[i] * logit[i]));
        assertThat(Stats.dot(beta, Penalty.times(gram, beta))).isCloseTo(squares, within(0.02 * squares));
    }
}
