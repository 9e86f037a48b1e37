package org.limen.inference.grpc;

import java.util.List;
import java.util.Optional;
import org.limen.inference.estimand.risk.Efficacy;
import org.limen.inference.stats.Key;
import org.limen.inference.study.OtherStudy;
import org.limen.inference.study.Study;
import org.limen.inference.workflow.Estimand;
import org.limen.inference.workflow.Result;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.Curve;
import org.limen.v1.Detail;
import org.limen.v1.Heading;
import org.limen.v1.Sample;

/**
 * One estimand's part of the contract: its options, and its answer's messages. A new estimand adds one to {@link #all}.
 *
 * @param <A> its answer for one group and marker
 */
interface Contract<A> {
    static List<Contract<?>> all() {
        return List.of(
                new ThresholdContract(),
                new BinsContract(),
                new SummariesContract(),
                new RatiosContract(),
                new RiskAtContract(),
                new BoundsContract(),
                new MediationContract(),
                new ShiftsContract(),
                new BridgeContract());
    }

    /** Checks its options, and fills in their defaults. */
    void resolve(AnalysisOptions.Builder options);

    /** At most how many keys it has in a cohort. */
    long mostKeys(AnalysisOptions options);

    /** How many more vectors, each as long as the table, it holds while it works on a cohort. */
    default long vectors(AnalysisOptions options) {
        return 0;
    }

    /** Absent if it was not asked for. */
    Optional<Estimand<A>> estimand(Input input);

    void write(A answer, Part out);

    /** Its part of a detail's heading, if the key is of its kind. */
    default void describe(Key key, Detail.Builder detail) {}

    default Optional<Asked<A>> asked(Input input) {
        return estimand(input).map(estimand -> new Asked<>(this, estimand));
    }

    /** What an estimand is made from. The options are resolved. */
    record Input(AnalysisOptions options, Study study, Optional<OtherStudy> bridge) {

        /** For a curve that is neither interpolated nor made monotone. */
        Efficacy.Targets targets() {
            return new Efficacy.Targets(
                    InferenceDefaults.questions(options.getInference().toBuilder()
                            .clearMonotone()
                            .clearInterpolateAt()
                            .build()),
                    options.getEfficacyTargetsList());
        }
    }

    /** * Where one group's and marker's answers go.
     *
     * @param curves by horizon, and within that by estimator
     */
    record Part(
            AnalysisOptions options, List<Curve.Builder> curves, Sample.Builder sample, AnalysisResult.Builder result) {

        Heading heading(int endpoint) {
            Heading.Builder heading =
                    Heading.newBuilder().setGroup(sample.getGroup()).setMarker(sample.getMarker());
            return (endpoint < options.getHorizonsCount() ? heading.setHorizon(options.getHorizons(endpoint)) : heading)
                    .build();
        }
    }

    /** An estimand of one analysis. */
    record Asked<A>(Contract<A> contract, Estimand<A> estimand) {
        void write(Result result, int part, Part out) {
            contract.write(result.answers(estimand).get(part), out);
        }
    }
}
