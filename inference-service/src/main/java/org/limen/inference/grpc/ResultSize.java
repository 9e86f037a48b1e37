package org.limen.inference.grpc;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.function.Consumer;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.table.Encoding;
import org.limen.core.table.Feature;
import org.limen.inference.workflow.Preparation;
import org.limen.support.Notices;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.Curve;
import org.limen.v1.InferenceOptions;

/** Keeps a result within what its caller can take. For one who takes no pieces, it is reckoned before any fitting. */
final class ResultSize implements Consumer<Preparation.Preview> {
    /** What a stock client accepts, less room for the envelope. */
    static final int MAX_BYTES = (4 << 20) - 64;

    private static final int PIECE_BYTES = 1 << 20;

    /** The bytes of a point with every figure set, of one contrast of it, and of one more value or test there. */
    private static final int POINT = 200;

    private static final int CONTRAST = 260;
    private static final int VALUE = 60;

    private final AnalysisOptions options;
    private long bytes;

    ResultSize(AnalysisOptions options) {
        this.options = options;
    }

    /** Counts one more cohort, and refuses the analysis once they are too many. */
    @Override
    public void accept(Preparation.Preview cohort) {
        List<Feature> terms =
                Encoding.of(cohort.weighting().sample().covariates()).features();
        InferenceOptions inference = options.getInference();
        long point = POINT
                + (long) CONTRAST * (options.getContrastsCount() + (options.hasReference() ? 1 : 0))
                + (long) VALUE * (inference.getRiskTargetsCount() + (inference.getMonotoneValue() == 0 ? 0 : 1))
                + (long) Float.BYTES * terms.size();
        long curve = terms.stream().mapToLong(term -> 2L + term.name().length()).sum()
                + point * cohort.keys()
                + (long) VALUE * inference.getInterpolateAtCount();
        bytes += curve * options.getEstimatorsCount() * Math.max(1, options.getHorizonsCount());
        if (bytes > MAX_BYTES) {
            throw tooLarge("would be");
        }
    }

    static void inPieces(AnalysisResult result, Consumer<ByteString> sink) {
        ByteString whole = result.toByteString();
        for (int from = 0; from < whole.size(); from += PIECE_BYTES) {
            sink.accept(whole.substring(from, Math.min(whole.size(), from + PIECE_BYTES)));
        }
    }

    /** The reckoning leaves out the learners' scores and the marker's distributions, so a result may have to do without them. */
    static AnalysisResult whole(AnalysisResult result) {
        if (result.getSerializedSize() <= MAX_BYTES) {
            return result;
        }
        AnalysisResult.Builder shorter = result.toBuilder();
        shorter.getCurvesBuilderList().forEach(Curve.Builder::clearCovariance);
        if (shorter.build().getSerializedSize() <= MAX_BYTES) {
            return shorter.build();
        }
        shorter.addNotices(
                Notices.write(
                        new Notice(
                                "RESULT_SHORTENED",
                                "To fit in 4 MiB, the result lacks the covariates' balance, the learners' scores and the marker's distributions. Ask for it in pieces to get them.")));
        for (Curve.Builder curve : shorter.getCurvesBuilderList()) {
            curve.clearBalanceTerms()
                    .getInferenceBuilder()
                    .getPointsBuilderList()
                    .forEach(point -> point.clearBalance().clearFits());
            curve.getBinsBuilderList()
                    .forEach(bin -> bin.getPointBuilder().clearBalance().clearFits());
        }
        shorter.getSamplesBuilderList()
                .forEach(sample -> sample.clearFits().clearDistributions().clearDistributionGrid());
        AnalysisResult built = shorter.build();
        if (built.getSerializedSize() > MAX_BYTES) {
            throw tooLarge("is");
        }
        return built;
    }

    private static InvalidInput tooLarge(String verb) {
        return InvalidInput.field(
                InvalidInput.Reason.LIMIT_EXCEEDED,
                "options",
                "the result " + verb
                        + " over 4 MiB; ask for it in pieces (result_in_pieces), or for fewer groups, markers, thresholds or covariates");
    }
}
