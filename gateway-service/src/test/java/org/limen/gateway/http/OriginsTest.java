package org.limen.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Strings;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limen.support.Errors;

class OriginsTest {
    @ParameterizedTest
    @CsvSource({
        "false, localhost:8080, , , ''",
        "false, 127.0.0.1:8080, http://127.0.0.1:8080, , ''",
        "false, '[::1]:8080', , none, ''",
        "false, Limen.Example, https://elsewhere.example, same-origin, ''",
        "false, rebound.example:8080, http://rebound.example:8080, same-origin, UNKNOWN_HOST",
        "false, localhost.example, , , UNKNOWN_HOST",
        "false, , , , UNKNOWN_HOST",
        "true, any.example, , , ''",
        "false, localhost:8080, http://localhost:3000, same-site, CROSS_SITE",
        "false, localhost:8080, null, , CROSS_SITE",
        "false, localhost:8080, , cross-site, CROSS_SITE",
        "true, any.example, https://other.example, , CROSS_SITE"
    })
    void onlyItsOwnPageAndProgramsGetIn(boolean authenticates, String host, String origin, String site, String reason) {
        Map<String, String> headers = Map.of(
                "Host",
                Strings.nullToEmpty(host),
                "Origin",
                Strings.nullToEmpty(origin),
                "Sec-Fetch-Site",
                Strings.nullToEmpty(site));
        assertThat(new Origins(authenticates, List.of("limen.example"))
                        .refusal(headers::get, false)
                        .map(refusal -> Errors.info(refusal).getReason())
                        .orElse(""))
                .isEqualTo(reason);
    }
}
