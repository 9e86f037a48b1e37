package org.limen.nuisance.learn;

import com.google.common.base.Splitter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import ml.dmlc.xgboost4j.java.Booster;
import ml.dmlc.xgboost4j.java.DMatrix;
import ml.dmlc.xgboost4j.java.XGBoost;
import ml.dmlc.xgboost4j.java.XGBoostError;
import org.limen.nuisance.model.Component;
import org.limen.nuisance.model.Tree;

/** One native booster, driven round by round so that it can be stopped. */
final class NativeBooster implements AutoCloseable {
    private final Booster booster;
    private final DMatrix training;
    private final DMatrix validation;
    private int rounds;

    NativeBooster(NativeMatrix training, NativeMatrix validation, int depth, double learningRate) throws XGBoostError {
        this.training = training.matrix;
        this.validation = validation.matrix;
        Map<String, Object> parameters = new TreeMap<>();
        parameters.put("objective", "reg:logistic");
        parameters.put("eval_metric", "logloss");
        parameters.put("max_depth", depth);
        parameters.put("eta", learningRate);
        parameters.put("max_bin", 64);
        parameters.put("lambda", 2 / training.unitWeight);
        parameters.put("min_child_weight", 1 / training.unitWeight);
        // With rare events a leaf's Newton step can be far too long.
        parameters.put("max_delta_step", 1.5);
        parameters.put("base_score", Math.max(1e-4, Math.min(1 - 1e-3, training.baseScore)));
        parameters.put("nthread", 1);
        parameters.put("verbosity", 0);
        booster = XGBoost.train(this.training, parameters, 0, Map.of("validation", this.validation), null, null);
    }

    /** Adds a tree and returns the validation loss. */
    double grow() throws XGBoostError {
        booster.update(training, rounds);
        String line = booster.evalSet(new DMatrix[] {validation}, new String[] {"validation"}, rounds++);
        String loss = line.substring(line.lastIndexOf(':') + 1);
        return loss.contains("n") ? Double.POSITIVE_INFINITY : Double.parseDouble(loss);
    }

    /** The first {@code count} trees. The saved model is read because a dump costs as much as several rounds. */
    List<Component> trees(int count) throws XGBoostError {
        String model = new String(booster.toByteArray("json"), StandardCharsets.US_ASCII);
        List<Component> trees = new ArrayList<>();
        for (int at = 0; trees.size() < count; ) {
            at = model.indexOf("\"left_children\"", at + 1);
            int[] children = array(model, "left_children", at).stream()
                    .mapToInt(Integer::parseInt)
                    .toArray();
            List<String> conditions = array(model, "split_conditions", at);
            List<String> features = array(model, "split_indices", at);
            Tree tree = new Tree(new int[children.length], new float[children.length], children);
            for (int node = 0; node < children.length; node++) {
                tree.features()[node] = children[node] < 0 ? -1 : Integer.parseInt(features.get(node));
                tree.values()[node] = Float.parseFloat(conditions.get(node));
                children[node] = Math.max(0, children[node]);
            }
            trees.add(tree);
        }
        return trees;
    }

    @Override
    public void close() {
        booster.dispose();
    }

    /** The next array of numbers under {@code key}. XGBoost writes a tree's keys in alphabetical order. */
    private static List<String> array(String model, String key, int from) {
        int open = model.indexOf('[', model.indexOf(key, from));
        return Splitter.on(',').splitToList(model.substring(open + 1, model.indexOf(']', open)));
    }
}
