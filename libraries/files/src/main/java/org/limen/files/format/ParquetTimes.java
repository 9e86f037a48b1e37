package org.limen.files.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.arrow.flatbuf.Duration;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Type;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;

/** Parquet has no type for a duration, and no time zones. Arrow and pandas keep both in the file's metadata. */
final class ParquetTimes {
    private static final Pattern TIMEDELTA = Pattern.compile("timedelta64(?:\\[([mun]?s)])?");
    private static final List<String> UNITS = List.of("s", "ms", "us", "ns");

    /** For each column of durations, the decimal places of its count of seconds. */
    private final Map<String, Integer> durations = new HashMap<>();

    private final Map<String, String> zones = new HashMap<>();

    ParquetTimes(FileMetaData footer) throws IOException {
        Map<String, String> entries = new HashMap<>();
        Objects.requireNonNullElse(footer.getKey_value_metadata(), List.<KeyValue>of())
                .forEach(entry -> entries.put(entry.getKey(), entry.getValue()));
        String arrow = entries.get("ARROW:schema");
        String pandas = entries.get("pandas");
        if (arrow != null) {
            readArrow(ByteBuffer.wrap(Base64.getMimeDecoder().decode(arrow)).order(ByteOrder.LITTLE_ENDIAN));
        } else if (pandas != null) {
            readPandas(pandas);
        }
    }

    OptionalInt durationPlaces(String column) {
        Integer places = durations.get(column);
        return places == null ? OptionalInt.empty() : OptionalInt.of(places);
    }

    String zone(String column) {
        return zones.getOrDefault(column, "UTC");
    }

    /** The message follows its length, before which later versions put -1. */
    private void readArrow(ByteBuffer bytes) {
        bytes.position(bytes.getInt(0) == -1 ? 8 : 4);
        Schema schema = (Schema) Message.getRootAsMessage(bytes).header(new Schema());
        for (int c = 0; c < Math.min(schema.fieldsLength(), FileLimits.COLUMNS); c++) {
            Field field = schema.fields(c);
            if (field.typeType() == Type.Duration) {
                durations.put(field.name(), 3 * ((Duration) field.type(new Duration())).unit());
            } else if (field.typeType() == Type.Timestamp) {
                zones.put(
                        field.name(),
                        Objects.requireNonNullElse(((Timestamp) field.type(new Timestamp())).timezone(), "UTC"));
            }
        }
    }

    private void readPandas(String json) throws IOException {
        try (JsonParser parser = new JsonFactory().createParser(json)) {
            String name = "";
            String unit = null;
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                Matcher type = TIMEDELTA.matcher(
                        token == JsonToken.VALUE_STRING && "numpy_type".equals(parser.currentName())
                                ? parser.getText()
                                : "");
                if (type.matches()) {
                    unit = Objects.requireNonNullElse(type.group(1), "ns");
                } else if (token == JsonToken.VALUE_STRING && "name".equals(parser.currentName())) {
                    name = parser.getText();
                } else if (token == JsonToken.END_OBJECT && unit != null) {
                    durations.put(name, 3 * UNITS.indexOf(unit));
                    unit = null;
                }
            }
        }
    }
}
