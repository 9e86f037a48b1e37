package org.limen.support.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SettingsTest {
    @Test
    void anArgumentBeatsTheEnvironmentWhichBeatsTheDefault() {
        Settings settings = new Settings(
                List.of("--port", "3"),
                Map.of("LIMEN_PORT", "2", "LIMEN_THREADS", "7"),
                Map.of("port", "1", "threads", "1"));
        assertThat(settings.text("port")).isEqualTo("3");
        assertThat(settings.threads()).isEqualTo(7);
        assertThat(settings.host().isLoopbackAddress()).isTrue();
    }

    @Test
    void listeningBeyondLoopbackNeedsAuthenticationOrAWaiver() {
        assertThatThrownBy(() -> new Settings(List.of("--host=0.0.0.0"), Map.of(), Map.of()).host())
                .hasMessageContaining("needs authentication");
        assertThatThrownBy(() -> new Settings(List.of("--host=0.0.0.0"), Map.of("LIMEN_TOKEN", " "), Map.of()).host())
                .hasMessageContaining("token");
        assertThat(new Settings(List.of("--host=0.0.0.0"), Map.of("LIMEN_TOKEN", "t"), Map.of())
                        .host()
                        .isAnyLocalAddress())
                .isTrue();
        assertThat(new Settings(List.of("--host=0.0.0.0", "--allow-unauthenticated"), Map.of(), Map.of())
                        .host()
                        .isAnyLocalAddress())
                .isTrue();
    }

    @Test
    void aTokenIsNeverTakenAsAnArgumentNorEchoed() {
        assertThatThrownBy(() -> new Settings(List.of("--token=hunter2"), Map.of(), Map.of()))
                .hasMessageContaining("--token-file")
                .hasMessageNotContaining("hunter2");
    }
}
