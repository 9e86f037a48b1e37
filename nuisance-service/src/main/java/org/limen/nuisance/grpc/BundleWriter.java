package org.limen.nuisance.grpc;

import com.google.protobuf.ByteString;
import java.util.List;
import org.limen.core.table.Feature;
import org.limen.nuisance.model.Blend;
import org.limen.nuisance.model.Component;
import org.limen.nuisance.model.Fit;
import org.limen.nuisance.model.Predictor;
import org.limen.nuisance.model.Regression;
import org.limen.nuisance.model.Spline;
import org.limen.nuisance.model.Term;
import org.limen.nuisance.model.Tree;
import org.limen.support.Tables;
import org.limen.support.Vectors;
import org.limen.support.Version;
import org.limen.v1.ModelBundle;
import org.limen.v1.StoredFeature;
import org.limen.v1.StoredFit;
import org.limen.v1.StoredModel;
import org.limen.v1.StoredModels;
import org.limen.v1.StoredPredictor;
import org.limen.v1.StoredRegression;
import org.limen.v1.StoredTree;

/** Puts fitted models into their stored form. */
final class BundleWriter {
    static final int FORMAT_VERSION = 1;

    private BundleWriter() {}

    static ByteString write(FitInput input, List<StoredFit> fits) {
        StoredModels.Builder models = StoredModels.newBuilder()
                .setLimenVersion(Version.NUMBER)
                .setLearner(input.options())
                .setSeed(input.data().seed())
                .setDataDigest(Tables.digest(input.frame().variables()))
                .addAllFits(fits);
        input.covariates().features().forEach(feature -> models.addCovariateFeatures(store(feature)));
        input.marker().features().forEach(feature -> models.addMarkerFeatures(store(feature)));
        ByteString payload = models.build().toByteString();
        return ModelBundle.newBuilder()
                .setFormatVersion(FORMAT_VERSION)
                .setPayload(payload)
                .setSha256(checksum(payload))
                .build()
                .toByteString();
    }

    static ByteString checksum(ByteString payload) {
        return ByteString.copyFrom(Tables.sha256().digest(payload.toByteArray()));
    }

    static StoredFit store(Fit fit) {
        StoredFit.Builder stored = StoredFit.newBuilder();
        fit.outputs().forEach(output -> stored.addIndexes(output.index()).addIntervals(output.interval()));
        if (fit instanceof Fit.Direct direct) {
            stored.setShape(StoredFit.Shape.SHAPE_LEVELS)
                    .setFirst(store(direct.regression()))
                    .setLow(direct.low())
                    .setSpan(direct.span());
        } else if (fit instanceof Fit.Substitution binned) {
            stored.setShape(StoredFit.Shape.SHAPE_SURVIVAL)
                    .setFirst(store(binned.hazard()))
                    .addAllPositions(Vectors.list(binned.positions()));
            if (binned.outcome() != null) {
                stored.setShape(StoredFit.Shape.SHAPE_SUBSTITUTION).setSecond(store(binned.outcome()));
            }
        }
        return stored.build();
    }

    private static StoredFeature store(Feature feature) {
        StoredFeature.Builder stored = StoredFeature.newBuilder()
                .setColumn(feature.column())
                .setCenter(feature.center())
                .setScale(feature.scale())
                .addAllKnownLabels(feature.knownLabels());
        return (switch (feature.source()) {
                    case NUMBER -> stored.setNumberOr(feature.fill());
                    case LABEL -> stored.setLabel(feature.label());
                    case IS_MISSING -> stored.setIsMissing(true);
                })
                .build();
    }

    private static StoredRegression store(Regression regression) {
        StoredRegression.Builder stored = StoredRegression.newBuilder()
                .setUsesMarker(regression.usesMarker())
                .addAllBaselines(Vectors.list(regression.levels().baselines()))
                .addAllLevelFeatures(Vectors.list(regression.levels().features()));
        for (Blend blend : regression.folds()) {
            StoredModel.Builder model = stored.addFoldsBuilder().setConstant(blend.constant());
            for (int m = 0; m < blend.weights().length; m++) {
                model.addMembers(store(blend.members().get(m)).setWeight(blend.weights()[m]));
            }
        }
        return stored.build();
    }

    private static StoredPredictor.Builder store(Predictor predictor) {
        StoredPredictor.Builder stored = StoredPredictor.newBuilder().setIntercept(predictor.intercept());
        for (Component component : predictor.components()) {
            if (component instanceof Term term) {
                stored.addTermsBuilder()
                        .setCoefficient(term.coefficient())
                        .addAllFeatures(com.google.common.primitives.Ints.asList(term.features()))
                        .addAllKnots(Vectors.list(term.knots()));
            } else if (component instanceof Spline spline) {
                stored.addSplinesBuilder()
                        .setFeature(spline.feature())
                        .addAllKnots(Vectors.list(spline.knots()))
                        .addAllCoefficients(Vectors.list(spline.coefficients()));
            } else if (component instanceof Tree tree) {
                StoredTree.Builder nodes = stored.addTreesBuilder();
                for (int node = 0; node < tree.features().length; node++) {
                    nodes.addFeatures(tree.features()[node])
                            .addValues(tree.values()[node])
                            .addChildren(tree.children()[node]);
                }
            }
        }
        return stored;
    }
}
