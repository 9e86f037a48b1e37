package org.limen.cli.report;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.limen.core.message.Text;
import org.mozilla.javascript.Context;
import org.mozilla.javascript.Function;
import org.mozilla.javascript.Scriptable;
import org.mozilla.javascript.ScriptableObject;

/** Draws charts as SVG with Apache ECharts, run in Rhino. Unlike Java2D, that needs no fonts or native libraries. */
final class ChartRenderer {
    private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";

    /** ECharts neither escapes these nor leaves them alone, so private-use characters stand in while it draws. */
    private static final String SPECIAL = "<>&\"'{}|";

    private static final char STAND_IN = '\uE000';
    private static final int LONGEST_LABEL = 70;

    private final Gson gson = new GsonBuilder()
            .registerTypeAdapter(
                    String.class, (JsonSerializer<String>) (text, type, context) -> new JsonPrimitive(disguised(text)))
            .create();
    private final ScriptableObject scope;

    ChartRenderer() {
        try (Context context = enter()) {
            scope = context.initSafeStandardObjects();
            context.evaluateString(
                    scope, "var global = this; function setTimeout() {} function clearTimeout() {}", "host", 1, null);
            for (String script : List.of(ECHARTS, "chart.js")) {
                try (Reader source = new InputStreamReader(
                        Objects.requireNonNull(ChartRenderer.class.getResourceAsStream(script)),
                        StandardCharsets.UTF_8)) {
                    context.evaluateReader(scope, source, script, 1, null);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String svg(Chart chart) {
        try (Context context = enter()) {
            Scriptable global = scope;
            String svg = Context.toString(((Function) scope.get("draw", global))
                    .call(context, global, global, new Object[] {gson.toJson(chart)}));
            for (int k = 0; k < SPECIAL.length(); k++) {
                svg = svg.replace(String.valueOf((char) (STAND_IN + k)), "&#" + (int) SPECIAL.charAt(k) + ";");
            }
            return svg;
        }
    }

    /** Compiling a megabyte of script would take longer than interpreting the part that runs. */
    private static Context enter() {
        Context context = Context.enter();
        context.setInterpretedMode(true);
        return context;
    }

    private static String disguised(String text) {
        String label = Text.printable(text.length() > LONGEST_LABEL ? text.substring(0, LONGEST_LABEL) + "…" : text);
        for (int k = 0; k < SPECIAL.length(); k++) {
            label = label.replace((char) (STAND_IN + k), ' ').replace(SPECIAL.charAt(k), (char) (STAND_IN + k));
        }
        return label;
    }
}
