package org.limen.gateway.http;

import io.micronaut.http.HttpRequest;
import java.util.List;
import java.util.Map;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;

/** A request's parameters. One that its route does not take is refused, since ignoring it could give another answer than was meant. */
record Query(Map<String, List<String>> given) {
    static Query of(HttpRequest<?> request, String... known) {
        Map<String, List<String>> given = request.getParameters().asMap();
        given.forEach((name, values) -> {
            if (!List.of(known).contains(name)) {
                throw InvalidInput.of(
                        InvalidInput.Reason.UNKNOWN_OPTION,
                        Text.quote(name) + " is not a parameter here. "
                                + (known.length == 0 ? "There are none" : "They are " + String.join(", ", known))
                                + "; an analysis's options go in its plan");
            }
            if (values.size() > 1) {
                throw InvalidInput.field(InvalidInput.Reason.DUPLICATE, name, "it is given twice");
            }
        });
        return new Query(given);
    }

    /** Empty if it is absent. */
    String text(String name) {
        return String.join("", given.getOrDefault(name, List.of()));
    }

    /** The first choice is the default. */
    String choice(String name, List<String> choices) {
        return text(name).isEmpty() ? choices.get(0) : among(name, text(name), choices);
    }

    static String among(String name, String word, List<String> choices) {
        if (!choices.contains(word)) {
            throw InvalidInput.field(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    name,
                    Text.quote(word) + " is not one of " + String.join(", ", choices));
        }
        return word;
    }
}
