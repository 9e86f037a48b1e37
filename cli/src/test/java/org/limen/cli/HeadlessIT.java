package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeadlessIT {
    @TempDir
    Path folder;

    @Test
    void exportsLoadNeitherFontsNorAWindowSystem() throws Exception {
        Path loaded = folder.resolve("loaded");
        try (Programs programs = new Programs(folder)) {
            programs.run(
                            Map.of("DISPLAY", ":77"),
                            Path.of(System.getProperty("java.home"), "bin", "java"),
                            "-Xlog:class+load:file=" + loaded,
                            "-jar",
                            Run.ROOT.resolve("cli/target/limen-cli.jar"),
                            "analyze",
                            Run.EXAMPLE,
                            "--marker=titer",
                            "--outcome=infection",
                            "--reference=arm=placebo",
                            "--estimator=unadjusted",
                            "--export=pdf,png,docx",
                            "--out",
                            folder)
                    .succeeded();
        }

        assertThat(folder.resolve("figure-1-risk.png")).isNotEmptyFile();
        assertThat(Files.readAllLines(loaded))
                .anyMatch(line -> line.contains("java.awt.Color"))
                .noneMatch(line -> line.contains("sun.awt.X11.") || line.contains("FontManager"));
    }
}
