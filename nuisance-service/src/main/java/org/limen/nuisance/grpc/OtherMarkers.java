package org.limen.nuisance.grpc;

import java.util.List;
import java.util.function.Consumer;
import org.limen.core.message.InvalidInput;
import org.limen.core.numeric.Rows;
import org.limen.core.table.Encoding;
import org.limen.core.table.Variable;
import org.limen.nuisance.fit.Wanted;
import org.limen.nuisance.model.Fit;
import org.limen.nuisance.model.Inputs;
import org.limen.support.Limits;
import org.limen.support.Vectors;
import org.limen.v1.FitRequest;
import org.limen.v1.Nuisance;
import org.limen.v1.Vector;
import org.limen.v1.VectorChunk;

/** The other marker values at which a request's regressions are to predict. */
record OtherMarkers(List<List<Vector>> byEntry, Encoding marker, Inputs own) {
    static OtherMarkers read(FitRequest request, FitInput input) {
        for (Wanted entry : input.wanted()) {
            String field = "nuisances[" + entry.index() + "].other_markers";
            List<Vector> others = request.getNuisances(entry.index()).getOtherMarkersList();
            InvalidInput.requireAtMost(field, others.size(), Limits.MAX_THRESHOLDS, "markers");
            if (!others.isEmpty()
                    && !(entry.kind().usesMarker() && request.getRoles().getMarkersCount() > 0)) {
                throw InvalidInput.field(
                        InvalidInput.Reason.CONFLICTING_OPTIONS,
                        field,
                        "only Q, G and the hazards depend on the marker, and only if there is one");
            }
            others.forEach(other -> Vectors.within(
                    other.getValuesList(),
                    field,
                    other.getValuesCount() == 1 ? 1 : input.frame().rows(),
                    -Vectors.LARGEST,
                    Vectors.LARGEST));
        }
        return new OtherMarkers(
                request.getNuisancesList().stream()
                        .map(Nuisance::getOtherMarkersList)
                        .toList(),
                input.marker(),
                input.data().inputs());
    }

    /** Streams a fit's predictions at each, one vector at a time. */
    void predict(Fit fit, Consumer<VectorChunk> sink) {
        List<Vector> others = byEntry.get(fit.outputs().get(0).index());
        for (int k = 0; k < others.size(); k++) {
            int place = k + 1;
            fit.evaluate(
                    at(others.get(k)),
                    (output, values) -> Vectors.chunk(
                            output.index(),
                            output.interval(),
                            values,
                            chunk -> sink.accept(
                                    chunk.toBuilder().setOtherMarker(place).build())));
        }
    }

    private Inputs at(Vector other) {
        Variable values = Variable.numeric(
                "marker", Rows.compute(own.rows(), i -> other.getValues(other.getValuesCount() == 1 ? 0 : i)));
        return new Inputs(
                own.covariates(),
                marker.features().stream().map(feature -> feature.apply(values)).toArray(double[][]::new),
                own.heldOut(),
                own.executor(),
                own.cancellation());
    }
}
