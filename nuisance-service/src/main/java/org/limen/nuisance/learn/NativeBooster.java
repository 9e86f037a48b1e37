package org.limen.nuisance.learn;

import java.util.Arrays;
import org.limen.nuisance.model.Component;
import java.util.List;
import java.util.Map;
import org.limen.nuisance.model.Tree;
import java.util.TreeMap;
import ml.dmlc.xgboost4j.java.Booster;
import ml.dmlc.xgboost4j.java.DMatrix;
import ml.dmlc.xgboost4j.java.XGBoost;
import ml.dmlc.xgboost4j.java.XGBoostError;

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
        parameters.put("lambda", 2);
        // With rare events a leaf's Newton step can be far too long.
        parameters.put("max_delta_step", 1.5);
        parameters.put("base_score", 0.5);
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

    List<Component> trees(int count) throws XGBoostError {
        return Arrays.stream(booster.getModelDump((String) null, false, "text")).limit(count).<Component>map(NativeBooster::parse).toList();
    }

    @Override
    public void close() {
        booster.dispose();
    }

    /** Reads lines such as {@code 0:[f2<0.5] yes=1,no=2,missing=2} and {@code 1:leaf=0.25}. */
    private static Tree parse(String dump) {
        List<String> lines = dump.lines().map(String::strip).toList();
        Tree tree = new Tree(new int[lines.size()], new float[lines.size()], new int[lines.size()]);
        for (String line : lines) {
            int node = Integer.parseInt(line, 0, line.indexOf(':'), 10);
            int less = line.indexOf('<');
            int equals = line.indexOf('=');
            if (less < 0) {
                tree.features()[node] = -1;
                tree.values()[node] = Float.parseFloat(line.substring(equals + 1));
            } else {
                tree.features()[node] = Integer.parseInt(line, line.indexOf('f') + 1, less, 10);
                tree.values()[node] = Float.parseFloat(line.substring(less + 1, line.indexOf(']')));
                tree.children()[node] = Integer.parseInt(line, equals + 1, line.indexOf(','), 10);
            }
        }
        return tree;
    }
}
