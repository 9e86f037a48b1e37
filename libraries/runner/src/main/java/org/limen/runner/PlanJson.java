package org.limen.runner;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.limen.core.message.Text;
import org.limen.v1.Plan;

/** A plan as JSON: an object with the keys of a plan file, or the {@link Plan} message. */
final class PlanJson {
    private PlanJson() {}

    static Arguments parse(String text) {
        Map<String, PlanFile.Entry> entries = new LinkedHashMap<>();
        try (JsonReader json = new JsonReader(new StringReader(text))) {
            json.setStrictness(Strictness.STRICT);
            json.beginObject();
            while (json.hasNext()) {
                String key = json.nextName().replace('_', '-');
                if (entries.put(key, new PlanFile.Entry("", key, json.peek() == JsonToken.BEGIN_ARRAY, values(json)))
                        != null) {
                    throw PlanFile.fault("", Text.quote(key) + " is given twice");
                }
            }
            json.endObject();
            if (json.peek() != JsonToken.END_DOCUMENT) {
                throw new IOException(json.toString());
            }
        } catch (IOException | IllegalStateException e) {
            Matcher line = Pattern.compile("line \\d+").matcher(String.valueOf(e.getMessage()));
            throw PlanFile.fault(line.find() ? line.group() + ": " : "", "it is not valid JSON");
        }
        return entries.containsKey("roles") ? message(text) : PlanFile.arguments(List.copyOf(entries.values()));
    }

    private static Arguments message(String text) {
        Plan.Builder plan = Plan.newBuilder();
        try {
            JsonFormat.parser().merge(text, plan);
        } catch (InvalidProtocolBufferException e) {
            throw PlanFile.fault("", "it is not a Plan message: " + Text.quote(String.valueOf(e.getMessage())));
        }
        return PlanMessage.arguments(plan.build());
    }

    /** A null stands for the default. */
    private static Optional<List<String>> values(JsonReader json) throws IOException {
        if (json.peek() == JsonToken.NULL) {
            json.nextNull();
            return Optional.of(List.of());
        }
        if (json.peek() != JsonToken.BEGIN_ARRAY) {
            return word(json).map(List::of);
        }
        List<String> words = new ArrayList<>();
        boolean plain = true;
        for (json.beginArray(); json.hasNext(); ) {
            plain &= word(json).map(words::add).isPresent();
        }
        json.endArray();
        return plain ? Optional.of(words) : Optional.empty();
    }

    private static Optional<String> word(JsonReader json) throws IOException {
        return switch (json.peek()) {
            case STRING -> Optional.of(json.nextString());
            case NUMBER -> Optional.of(json.nextString().replaceFirst("\\.0+$", ""));
            case BOOLEAN -> Optional.of(Boolean.toString(json.nextBoolean()));
            default -> {
                json.skipValue();
                yield Optional.empty();
            }
        };
    }
}
