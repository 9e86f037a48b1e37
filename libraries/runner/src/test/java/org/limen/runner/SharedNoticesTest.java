package org.limen.runner;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.limen.v1.Notice;

class SharedNoticesTest {
    private static List<String> merged(String... messages) {
        return SharedNotices.merged(
                        Stream.of(messages)
                                .map(message -> Notice.newBuilder()
                                        .setCode("ANY")
                                        .setMessage(message)
                                        .build())
                                .toList(),
                        List.of("IgG1", "IgG2"))
                .stream()
                .map(Notice::getMessage)
                .toList();
    }

    @Test
    void markersThatDifferOnlyInFiguresAreTakenTogether() {
        assertThat(merged("[marker 'IgG1'] It has 1 case here.", "[marker 'IgG2'] It has 12 cases here."))
                .containsExactly(
                        "[marker 'IgG1'] It has 1 case here. This holds for 'IgG2' too, with the figures in `notices`.");
    }

    @Test
    void otherGroupsAndOtherColumnsStayApart() {
        assertThat(merged("[group '1', marker 'IgG1'] Few.", "[group '2', marker 'IgG2'] Few."))
                .hasSize(2);
        assertThat(merged("[marker 'IgG1'] 'x1' is blank.", "[marker 'IgG2'] 'x2' is blank."))
                .hasSize(2);
    }
}
