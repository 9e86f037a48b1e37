package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reports in headless Chromium. */
class BrowserIT {
    @TempDir
    Path folder;

    record Page(
            String text,
            int activeElements,
            boolean overflows,
            List<String> clippedIn,
            List<Drawn> figures,
            List<String> requests,
            List<String> errors) {}

    record Drawn(
            String name, double width, List<String> labels, int clippedLabels, List<Double> ribbons, boolean hasNaN) {}

    private Page open() throws Exception {
        Path script = Run.ROOT.resolve("cli/src/test/browser/inspect.mjs");
        Run.need(Files.exists(script.resolveSibling("node_modules")), "`npm ci` in cli/src/test/browser");
        try (Programs programs = new Programs(folder)) {
            Run run = programs.run(
                    Map.of(), Programs.tool("node"), script, Programs.tool("chromium"), folder.resolve("report.html"));
            assertThat(run.code()).as(run.err()).isZero();
            Page page = new Gson().fromJson(run.out(), Page.class);
            assertThat(page.requests()).isEmpty();
            assertThat(page.errors()).isEmpty();
            assertThat(page.clippedIn()).isEmpty();
            assertThat(page).matches(seen -> seen.activeElements() == 0 && !seen.overflows());
            assertThat(page.figures()).isNotEmpty().allMatch(figure -> figure.width() > 300 && !figure.hasNaN());
            return page;
        }
    }

    @Test
    void theExampleTrialsReportDrawsEveryFigureOffline() throws Exception {
        Run.analyze(
                        Run.EXAMPLE,
                        "--marker titer --log10 --outcome infection --covariates age,sex --reference arm=placebo --risk-target 0.02 --grid 6 --learner gam",
                        "--out",
                        folder)
                .succeeded();
        Page page = open();
        assertThat(page.figures())
                .extracting(Drawn::name)
                .containsExactly(
                        "risk", "efficacy", "marker-1", "marker-2", "propensity", "ratio", "overlap", "balance");
        assertThat(page.figures()).allMatch(figure -> figure.clippedLabels() == 0);
        Drawn main = page.figures().get(0);
        assertThat(main.labels())
                .contains(
                        "Adjusted (srTMLE)",
                        "Unadjusted",
                        "95% band",
                        "Cases",
                        "Target 2%",
                        "Share",
                        "10",
                        "100",
                        "1000");
        // The interval is drawn first, and the band is taller. Each is followed by its bar at the lowest titer's tie.
        assertThat(main.ribbons()).hasSize(4);
        assertThat(List.of(main.ribbons().get(0), main.ribbons().get(2)))
                .isSorted()
                .allMatch(height -> height > 50);
        assertThat(page.text()).contains("If everyone's titer were at least", "This is causal if", "limen analyze");
    }

    @Test
    void severalMarkersOpenWithOneTableAndOneFigure() throws Exception {
        Run.analyze(
                        Run.shared("covid_vetrial_mock.csv"),
                        "--where Bserostatus=0 --marker Day57bind,Day57pseudoneut,Day57liveneut --marker-is-log10 --outcome EventInd --time EventTime --horizon 170"
                                + " --covariates Age --reference Trt=0 --efficacy-target 0.9 --bins 3 --monotone decreasing --bootstrap 100 --learner glm --grid 8",
                        "--out",
                        folder)
                .succeeded();
        Page page = open();
        assertThat(page.text())
                .containsSubsequence("family-wise p", "Figure 1.", "Each curve in detail", "Methods")
                .doesNotContain("Figure 2.");
        assertThat(page.figures()).allMatch(figure -> figure.clippedLabels() == 0);
        assertThat(page.figures().get(0).labels())
                .contains("Day57bind", "Day57liveneut", "Reference arm", "Overall", "Status not OK", "160");
    }

    @Test
    void hostileLabelsAreShownAsText() throws Exception {
        ResultFolderTest.writeHostileReport(folder);
        assertThat(open().figures().get(0).labels()).contains("Threshold of " + ResultFolderTest.HOSTILE);
    }
}
