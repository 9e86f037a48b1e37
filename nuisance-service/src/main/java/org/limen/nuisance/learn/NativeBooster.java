package org.limen.nuisance.learn;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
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
        String saved = new String(booster.toByteArray("json"), StandardCharsets.US_ASCII);
        Iterator<String[]> children = arrays(saved, "left_children");
        Iterator<String[]> conditions = arrays(saved, "split_conditions");
        Iterator<String[]> features = arrays(saved, "split_indices");
        List<Component> trees = new ArrayList<>();
        while (trees.size() < count) {
            trees.add(tree(children.next(), conditions.next(), features.next()));
        }
        return trees;
    }

    @Override
    public void close() {
        booster.dispose();
    }

    /** A leaf has no left child, and its condition holds its value. */
    private static Tree tree(String[] children, String[] conditions, String[] features) {
        int nodes = children.length;
        Tree tree = new Tree(new int[nodes], new float[nodes], new int[nodes]);
        for (int node = 0; node < nodes; node++) {
            int child = Integer.parseInt(children[node]);
            tree.features()[node] = child < 0 ? -1 : Integer.parseInt(features[node]);
            tree.values()[node] = Float.parseFloat(conditions[node]);
            tree.children()[node] = Math.max(0, child);
        }
        return tree;
    }

    /** The numbers under one key, tree by tree. Parsing all of the JSON would cost as much as growing a small tree. */
    private static Iterator<String[]> arrays(String saved, String key) {
        String start = "\"" + key + "\":[";
        return IntStream.iterate(saved.indexOf(start), at -> at >= 0, at -> saved.indexOf(start, at + 1))
                .mapToObj(at -> saved.substring(at + start.length(), saved.indexOf(']', at))
                        .split(",", -1))
                .iterator();
    }
}
