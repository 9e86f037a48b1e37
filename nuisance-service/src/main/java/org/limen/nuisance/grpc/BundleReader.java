package org.limen.nuisance.grpc;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.core.numeric.Rows;
import org.limen.core.numeric.Stats;
import org.limen.core.random.Folds;
import org.limen.core.table.Encoding;
import org.limen.core.table.Feature;
import org.limen.core.table.Frame;
import org.limen.core.table.Variable;
import org.limen.nuisance.fit.NuisanceFitter;
import org.limen.nuisance.model.Blend;
import org.limen.nuisance.model.Component;
import org.limen.nuisance.model.Fit;
import org.limen.nuisance.model.Levels;
import org.limen.nuisance.model.Predictor;
import org.limen.nuisance.model.Regression;
import org.limen.nuisance.model.Spline;
import org.limen.nuisance.model.Term;
import org.limen.nuisance.model.Tree;
import org.limen.support.Limits;
import org.limen.support.SafeParser;
import org.limen.support.Vectors;
import org.limen.v1.ModelBundle;
import org.limen.v1.Notice;
import org.limen.v1.StoredFeature;
import org.limen.v1.StoredFit;
import org.limen.v1.StoredModel;
import org.limen.v1.StoredModels;
import org.limen.v1.StoredPredictor;
import org.limen.v1.StoredRegression;
import org.limen.v1.StoredSpline;
import org.limen.v1.StoredTerm;
import org.limen.v1.StoredTree;

/** Opens a bundle. It is untrusted, and anyone can recompute its checksum, so every index and number is checked. */
final class BundleReader {
    private final List<Feature> covariates;
    private final List<Feature> marker;
    private final List<Fit> fits;
    private boolean markerUsed;

    BundleReader(ByteString bytes, Limits limits) {
        StoredModels models = open(bytes, limits);
        require(
                models.getCovariateFeaturesCount() <= Encoding.MAX_FEATURES && models.getMarkerFeaturesCount() <= 1,
                "it has too many features");
        require(models.getFitsCount() > 0, "it holds no model");
        covariates = models.getCovariateFeaturesList().stream()
                .map(BundleReader::feature)
                .toList();
        marker = models.getMarkerFeaturesList().stream()
                .map(BundleReader::feature)
                .toList();
        fits = models.getFitsList().stream().map(this::fit).toList();
    }

    List<Fit> fits() {
        return fits;
    }

    int width() {
        return covariates.size() + 2;
    }

    double[][] covariates(Frame frame) {
        return covariates.stream()
                .map(feature -> feature.apply(frame.get(feature.column(), "table")))
                .toArray(double[][]::new);
    }

    /** One notice for each covariate that has blanks. */
    List<Notice> imputations(Frame frame) {
        List<Notice> notices = new ArrayList<>();
        for (String column : covariates.stream().map(Feature::column).distinct().toList()) {
            Variable variable = frame.get(column, "table");
            int[] blanks = variable.missingRows();
            boolean modelled = covariates.stream()
                    .anyMatch(feature ->
                            feature.column().equals(column) && feature.source() == Feature.Source.IS_MISSING);
            if (blanks.length > 0) {
                notices.add(Notice.newBuilder()
                        .setCode("COVARIATE_IMPUTED")
                        .setMessage(
                                "Covariate " + Text.quote(column) + " is blank in " + Text.count(blanks.length, "row")
                                        + ", first in row " + (blanks[0] + 1) + ". They were given its "
                                        + (variable.labels() == null ? "median" : "commonest category") + " at fitting"
                                        + (modelled
                                                ? ", and an indicator of being blank."
                                                : ", when it had no blanks to learn from."))
                        .build());
            }
        }
        return notices;
    }

    double[][] marker(Frame frame) {
        return marker.stream()
                .filter(feature -> markerUsed)
                .map(feature -> feature.apply(
                        frame.get(feature.column(), "table").requireComplete(Rows.all(frame.rows()), "marker")))
                .toArray(double[][]::new);
    }

    private static StoredModels open(ByteString bytes, Limits limits) {
        try {
            ModelBundle bundle = ModelBundle.parseFrom(bytes);
            require(bundle.getFormatVersion() != 0, "it is empty, or not a model bundle");
            if (bundle.getFormatVersion() != BundleWriter.FORMAT_VERSION) {
                throw InvalidInput.field(
                        InvalidInput.Reason.UNSUPPORTED_VERSION,
                        "bundle",
                        "it has format version " + Integer.toUnsignedString(bundle.getFormatVersion())
                                + ", and this release reads version " + BundleWriter.FORMAT_VERSION);
            }
            require(
                    BundleWriter.checksum(bundle.getPayload()).equals(bundle.getSha256()),
                    "its checksum does not match");
            return SafeParser.parse(bundle.getPayload(), StoredModels.getDefaultInstance(), limits);
        } catch (IOException e) {
            throw damaged("it cannot be parsed");
        }
    }

    private static Feature feature(StoredFeature stored) {
        require(
                stored.getScale() > 0 && stored.getKnownLabelsCount() <= Encoding.MAX_CATEGORIES,
                "a feature is malformed");
        Feature.Source source = switch (stored.getSourceCase()) {
            case NUMBER_OR -> Feature.Source.NUMBER;
            case LABEL -> Feature.Source.LABEL;
            case IS_MISSING -> Feature.Source.IS_MISSING;
            case SOURCE_NOT_SET -> throw damaged("a feature has no source");
        };
        return new Feature(
                stored.getColumn(),
                source,
                finite(stored.getNumberOr()),
                stored.getLabel(),
                finite(stored.getCenter()),
                finite(stored.getScale()),
                List.copyOf(stored.getKnownLabelsList()));
    }

    private Fit fit(StoredFit stored) {
        int count = stored.getIndexesCount();
        require(count == stored.getIntervalsCount() && count <= 5 * Limits.MAX_THRESHOLDS, "its outputs are malformed");
        List<Fit.Output> outputs = IntStream.range(0, count)
                .mapToObj(j -> new Fit.Output(stored.getIndexes(j), stored.getIntervals(j)))
                .toList();
        Regression first = regression(stored.getFirst());
        int levels = first.levels().count();
        if (stored.getShape() == StoredFit.Shape.SHAPE_LEVELS) {
            require(levels == count, "its outputs and levels differ in number");
            return new Fit.Direct(outputs, first, finite(stored.getLow()), finite(stored.getSpan()));
        }
        require(
                stored.getShape() == StoredFit.Shape.SHAPE_SURVIVAL
                        || stored.getShape() == StoredFit.Shape.SHAPE_SUBSTITUTION,
                "a fit has an unknown shape");
        Regression second = stored.getShape() == StoredFit.Shape.SHAPE_SURVIVAL ? null : regression(stored.getSecond());
        require(
                levels <= NuisanceFitter.MOST_LEVELS
                        && stored.getPositionsCount() == count
                        && (second == null || second.levels().count() == levels),
                "its bins are malformed");
        return new Fit.Substitution(outputs, first, second, numbers(stored.getPositionsList(), 0, levels));
    }

    private Regression regression(StoredRegression stored) {
        Levels levels = new Levels(numbers(stored.getBaselinesList(), 0, 1), numbers(stored.getLevelFeaturesList()));
        boolean extended = levels.features().length > 0;
        require(
                levels.count() > 0 && (!extended || levels.features().length == levels.count()),
                "its levels are malformed");
        require(stored.getFoldsCount() > 0 && stored.getFoldsCount() <= Folds.MOST, "it has no folds, or too many");
        markerUsed |= stored.getUsesMarker();
        int width = covariates.size() + (stored.getUsesMarker() ? marker.size() : 0) + (extended ? 1 : 0);
        return new Regression(
                stored.getUsesMarker(),
                stored.getFoldsList().stream().map(model -> blend(model, width)).toList(),
                levels);
    }

    private static Blend blend(StoredModel stored, int width) {
        double[] weights = numbers(
                stored.getMembersList().stream().map(StoredPredictor::getWeight).toList(), 0, 1 + 1e-9);
        require(weights.length == 0 || Math.abs(Stats.sum(weights) - 1) < 1e-6, "its weights do not add up to 1");
        return new Blend(
                stored.getMembersList().stream()
                        .map(member -> predictor(member, width))
                        .toList(),
                weights,
                numbers(List.of(stored.getConstant()), 0, 1)[0]);
    }

    private static Predictor predictor(StoredPredictor stored, int width) {
        List<Component> components = new ArrayList<>();
        for (StoredTerm term : stored.getTermsList()) {
            require(
                    term.getFeaturesCount() <= 3
                            && (term.getKnotsCount() == 0 || term.getKnotsCount() == term.getFeaturesCount()),
                    "a term is malformed");
            components.add(new Term(
                    finite(term.getCoefficient()),
                    term.getFeaturesList().stream()
                            .mapToInt(j -> index(j, width))
                            .toArray(),
                    numbers(term.getKnotsList())));
        }
        for (StoredSpline spline : stored.getSplinesList()) {
            double[] knots = numbers(spline.getKnotsList());
            require(
                    knots.length >= 2
                            && knots.length <= 100
                            && spline.getCoefficientsCount() == knots.length + 2
                            && Arrays.equals(knots, Stats.distinct(knots)),
                    "a spline is malformed");
            components.add(new Spline(index(spline.getFeature(), width), knots, numbers(spline.getCoefficientsList())));
        }
        stored.getTreesList().forEach(tree -> components.add(tree(tree, width)));
        return new Predictor(finite(stored.getIntercept()), components);
    }

    private static Tree tree(StoredTree stored, int width) {
        int nodes = stored.getFeaturesCount();
        require(
                nodes > 0 && nodes < 1024 && stored.getValuesCount() == nodes && stored.getChildrenCount() == nodes,
                "a tree is malformed");
        Tree tree = new Tree(new int[nodes], new float[nodes], new int[nodes]);
        for (int node = 0; node < nodes; node++) {
            boolean leaf = stored.getFeatures(node) == -1;
            // Children come after their parent, so every walk ends.
            require(
                    leaf || (stored.getChildren(node) > node && stored.getChildren(node) < nodes - 1),
                    "a tree's node points outside it");
            tree.features()[node] = leaf ? -1 : index(stored.getFeatures(node), width);
            tree.values()[node] = (float) finite(stored.getValues(node));
            tree.children()[node] = stored.getChildren(node);
        }
        return tree;
    }

    private static int index(int feature, int width) {
        require(feature >= 0 && feature < width, "it refers to a feature that it does not have");
        return feature;
    }

    private static double finite(double value) {
        require(Math.abs(value) <= 1e120, "it holds a number that is not finite");
        return value;
    }

    private static double[] numbers(List<Double> values) {
        return numbers(values, -Vectors.LARGEST, Vectors.LARGEST);
    }

    private static double[] numbers(List<Double> values, double low, double high) {
        double[] array = Vectors.array(values);
        require(
                Arrays.stream(array).allMatch(value -> value >= low && value <= high),
                "it holds a number outside its range");
        return array;
    }

    private static void require(boolean condition, String problem) {
        if (!condition) {
            throw damaged(problem);
        }
    }

    private static InvalidInput damaged(String problem) {
        return InvalidInput.field(InvalidInput.Reason.DAMAGED_BUNDLE, "bundle", "it is damaged: " + problem);
    }
}
