package org.limen.core.regression;

/**
 * A concave log-likelihood that is a weighted sum over rows.
 *
 * @param <P> what it knows at given coefficients
 */
public interface Likelihood<P extends Likelihood.Point> {

    /** The number of coefficients. */
    int size();

    /** The events' total weight, which is the order of the information in a standardized column. */
    double events();

    P at(double[] coefficients);

    /** The likelihood and its derivatives at some coefficients. */
    interface Point {
        double value();

        double[] score();

        double[][] information();

        /** For each row, the derivative of {@code direction}′ score in that row's weight. */
        double[] rowScores(double[] direction);

        /** For each row, the share of its own fitted value that it decides, given the inverse of the information. */
        double[] leverages(double[][] inverse);
    }
}
