package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HelpTest {
    @Test
    void opensWithAnExampleAndListsEveryOptionInAGroup() {
        String help = Run.of(new byte[0], "analyze --help").succeeded();
        assertThat(help)
                .containsSubsequence(
                        "Example:",
                        "Usage:",
                        "Data:",
                        "--marker=",
                        "Question:",
                        "--thresholds=",
                        "Sampling:",
                        "--weights=",
                        "Fitting:",
                        "--learner=",
                        "Output:",
                        "--format=",
                        "Server:",
                        "--server=");
        assertThat(help.substring(help.indexOf("Usage:"), help.indexOf("Data:"))
                        .lines()
                        .filter(line -> line.matches(" +(-\\w, )?--.*")))
                .as("options in no group")
                .allMatch(line -> line.contains("--help") || line.contains("--version"));
    }
}
