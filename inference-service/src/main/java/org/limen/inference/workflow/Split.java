package org.limen.inference.workflow;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.limen.core.estimation.NuisanceKind;
import org.limen.core.numeric.Rows;
import org.limen.core.random.Seeds;
import org.limen.core.table.Variable;
import org.limen.inference.sampling.LevelSummaries;
import org.limen.inference.sampling.Sampling;
import org.limen.inference.sampling.Weighting;
import org.limen.inference.study.Cohort;
import org.limen.inference.workflow.Nuisances.Fitter;
import org.limen.inference.workflow.Nuisances.Training;

/** One split of a cohort into folds, with the sampling weights that are cross-fitted on it. */
public final class Split implements Sampling.Models {
    public final int number;
    final int[] folds;
    public final Sampling sampling;
    public final Weighting weighting;
    /** The weights before any tilt towards another population. */
    public final Weighting own;

    /** What the regressions on the rows with a marker adjust for. */
    public final List<Variable> predictors;

    private final UnaryOperator<Weighting> tilt;
    private final Job job;
    private final Cohort cohort;
    private final long seed;

    /** The first split. */
    Split(Job job, Sampling sampling) {
        this(job, sampling, 0, UnaryOperator.identity(), Optional.empty());
    }

    /** @param alike a split whose folds, and whose weights before any tilt, this one takes */
    private Split(Job job, Sampling sampling, int number, UnaryOperator<Weighting> tilt, Optional<Split> alike) {
        this.number = number;
        this.tilt = tilt;
        this.job = job;
        this.sampling = sampling;
        cohort = sampling.cohort();
        seed = Seeds.ofSplit(job.question().confidence().seed(), number);
        folds = alike.isPresent()
                ? alike.get().folds
                : cohort.assignFolds(job.question().fitting().folds(), seed);
        own = alike.isPresent() ? alike.get().own.on(cohort) : sampling.weigh(this);
        weighting = tilt.apply(own);
        predictors = job.question().fitting().summarizesLevels()
                ? LevelSummaries.ofSample(own)
                : own.sample().covariates();
    }

    Split another(int next) {
        return new Split(job, sampling, next, tilt, Optional.empty());
    }

    /** The same split for another marker with the same design. */
    Split on(Sampling other) {
        return new Split(job, other, number, tilt, Optional.of(this));
    }

    /** The same split, with its weights changed to stand for another population than the cohort's own. */
    Split tilted(UnaryOperator<Weighting> towards) {
        return new Split(job, sampling, number, towards, Optional.of(this));
    }

    /** Fits on the rows with a marker, with their weights. {@code sample} is those rows, whose marker may be recoded. */
    public Fitter onSample(Cohort sample) {
        return on(sample, predictors, true, Optional.of(weighting.weights()), weighting.sampled());
    }

    /** The folds of the rows with a marker. */
    public int[] sampleFolds() {
        return Rows.pick(folds, weighting.sampled());
    }

    /** Fits on other rows than the cohort's own, with their covariates as the predictors. */
    public Fitter onOther(Cohort rows, double[] weights, int[] theirFolds) {
        return job.nuisances()
                .on(new Training(rows, rows.covariates(), true, Optional.of(weights), theirFolds, seed), job.notices());
    }

    @Override
    public double[] samplingProbability(int[] rows) {
        return onPhaseOne(rows).fit(NuisanceKind.SAMPLING, Progress::uncounted).values();
    }

    @Override
    public double[] dropoutProbability(double time) {
        return onCohort()
                .fitHazard(NuisanceKind.CENSORING_HAZARD, new double[] {time}, Progress::uncounted)
                .values();
    }

    @Override
    public double[] observationProbability() {
        return onCohort().fit(NuisanceKind.OBSERVATION, Progress::uncounted).values();
    }

    /** What learns H; absent unless π is targeted. */
    public Optional<Projection> projection() {
        return weighting
                .twoPhase()
                .filter(Weighting.TwoPhase::targeted)
                .map(design -> new Projection(
                        weighting,
                        design.classes().stream()
                                .map(rows -> new Projection.OutcomeClass(rows, onPhaseOne(rows)))
                                .toList()));
    }

    private Fitter onCohort() {
        return on(
                cohort,
                job.question().fitting().summarizesLevels()
                        ? LevelSummaries.ofDropout(cohort)
                        : cohort.knownOfDropouts(),
                false,
                Optional.empty(),
                Rows.all(cohort.rows()));
    }

    /** Fits among some cohort rows, on what is known of them without the marker. */
    private Fitter onPhaseOne(int[] rows) {
        Cohort part = cohort.pick(rows);
        List<Variable> known = new ArrayList<>(
                job.question().fitting().summarizesLevels() ? LevelSummaries.ofSampling(part) : part.phaseOne());
        known.add(Variable.numeric(Training.reserved("observed"), part.outcome().predictor()));
        return on(part, known, true, Optional.empty(), rows);
    }

    private Fitter on(Cohort part, List<Variable> columns, boolean withMarker, Optional<double[]> weights, int[] rows) {
        return job.nuisances()
                .on(new Training(part, columns, withMarker, weights, Rows.pick(folds, rows), seed), job.notices());
    }
}
