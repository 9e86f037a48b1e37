package org.limen.nuisance.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.nuisance.model.Component;
import org.limen.nuisance.model.Matrix;
import org.limen.nuisance.model.Predictor;
import org.limen.nuisance.model.Term;

/**
 * Ridged logistic regression with a sparse set of pairwise products and squares.
 *
 * <p>A product enters when its score statistic passes 2 log(candidates), the price that the risk inflation criterion
 * sets, and is then fitted like a main term. A lasso would shrink a real interaction and leave part of its confounding.
 */
record ProductsLearner(double ridge) implements Learner {
    private static final int ROUNDS = 3;
    private static final int ADDED_PER_ROUND = 4;
    private static final int MOST_SCREENED = 40;

    private record Candidate(int first, int second, double statistic) {}

    @Override
    public Predictor fit(TrainingSet data) {
        LinearLearner linear = new LinearLearner(ridge);
        int width = data.x().width();
        double[] beta = linear.coefficients(data);
        int[] screened = strongest(beta, width);
        List<Candidate> chosen = new ArrayList<>();
        Matrix x = data.x();
        for (int round = 0; round < ROUNDS; round++) {
            List<Candidate> added = screen(data, screened, predictor(beta, width, chosen), chosen);
            if (added.isEmpty()) {
                break;
            }
            for (Candidate candidate : added) {
                double[] product = new double[x.rows()];
                Term.product(1, candidate.first, candidate.second).addTo(product, x);
                x = x.append(product);
                chosen.add(candidate);
            }
            beta = linear.coefficients(x, data, beta);
        }
        return predictor(beta, width, chosen);
    }

    private static int[] strongest(double[] beta, int width) {
        return IntStream.range(0, width)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> -Math.abs(beta[j + 1])))
                .limit(MOST_SCREENED)
                .mapToInt(Integer::intValue)
                .sorted()
                .toArray();
    }

    private static List<Candidate> screen(TrainingSet data, int[] features, Predictor current, List<Candidate> chosen) {
        double[] p = current.predict(data.x(), data.offset());
        double[] w = data.weights();
        int n = p.length;
        double[] residual = Rows.compute(n, i -> w[i] * (data.y()[i] - p[i]));
        double[] curvature = Rows.compute(n, i -> w[i] * p[i] * (1 - p[i]));
        double information = Stats.sum(curvature);
        double price = Math.max(4, 2 * Math.log(features.length * (features.length + 1) / 2.0));
        List<Candidate> passing = new ArrayList<>();
        double[][] squared = new double[features.length][];
        Arrays.setAll(
                squared, a -> times(data.x().columns()[features[a]], data.x().columns()[features[a]]));
        for (int a = 0; a < features.length; a++) {
            data.cancellation().check();
            double[] first = data.x().columns()[features[a]];
            double[] terms = times(residual, first);
            double[] squaredTerms = times(terms, terms);
            for (int b = Stats.hasMoreValuesThan(first, 2) ? a : a + 1; b < features.length; b++) {
                double[] second = data.x().columns()[features[b]];
                double score = Stats.dot(terms, second);
                // Part of the variance is enough to rule most products out.
                double observed = Stats.dot(squaredTerms, squared[b], 0, n / 4);
                observed += score * score > price * observed ? Stats.dot(squaredTerms, squared[b], n / 4, n) : 0;
                if (score * score <= price * observed) {
                    continue;
                }
                double[] product = times(first, second);
                double[] weighted = times(curvature, product);
                double sum = Stats.sum(weighted);
                double squares = Stats.dot(weighted, product);
                // The larger variance keeps one outlying case from selecting a product.
                double statistic = score * score / Math.max(observed, squares - sum * sum / information);
                Candidate candidate = new Candidate(features[a], features[b], statistic);
                if (statistic > price
                        && chosen.stream().noneMatch(c -> c.first == candidate.first && c.second == candidate.second)) {
                    passing.add(candidate);
                }
            }
        }
        return passing.stream()
                .sorted(Comparator.comparingDouble(c -> -c.statistic))
                .limit(ADDED_PER_ROUND)
                .toList();
    }

    private static Predictor predictor(double[] beta, int width, List<Candidate> chosen) {
        List<Component> terms = LinearLearner.mainTerms(beta, width);
        for (int k = 0; k < chosen.size(); k++) {
            terms.add(Term.product(beta[width + 1 + k], chosen.get(k).first, chosen.get(k).second));
        }
        return new Predictor(beta[0], terms);
    }

    private static double[] times(double[] a, double[] b) {
        double[] product = new double[a.length];
        for (int i = 0; i < product.length; i++) {
            product[i] = a[i] * b[i];
        }
        return product;
    }
}
