package org.limen.files.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a Dataset-JSON file says of its columns and rows. Its members may come in any order, so all of it is read first. */
final class JsonLayout {
    /** Version 1.0 nests a data set in one of these, under its OID. */
    private static final Set<String> WRAPPERS = Set.of("clinicalData", "referenceData", "itemGroupData");

    final List<Map<String, String>> columns = new ArrayList<>();
    /** How many rows it declares; −1 if it does not. */
    long records = -1;
    /** The path to the array of rows. Empty in NDJSON, whose rows follow the object. */
    String rowsAt = "";

    JsonLayout(JsonParser parser) throws IOException {
        if (parser.nextToken() == JsonToken.START_OBJECT) {
            readObject(parser, false);
        }
        if (columns.isEmpty() || !columns.stream().allMatch(column -> column.containsKey("name"))) {
            throw FileLimits.unreadable(
                    "the file is JSON, but not CDISC's Dataset-JSON, which lists its columns; export the table as that, or as CSV");
        }
    }

    private void readObject(JsonParser parser, boolean holdsDataSets) throws IOException {
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String name = parser.currentName();
            JsonToken value = parser.nextToken();
            if (value == JsonToken.START_OBJECT && (holdsDataSets || WRAPPERS.contains(name))) {
                readObject(parser, name.equals("itemGroupData"));
            } else if (value == JsonToken.START_ARRAY && (name.equals("columns") || name.equals("items"))) {
                readColumns(parser);
            } else if (value == JsonToken.VALUE_NUMBER_INT && name.equals("records")) {
                records = parser.getLongValue();
                FileLimits.checkRows(records);
            } else {
                if (value == JsonToken.START_ARRAY && (name.equals("rows") || name.equals("itemData"))) {
                    rowsAt = parser.getParsingContext().pathAsPointer().toString();
                }
                parser.skipChildren();
            }
        }
    }

    private void readColumns(JsonParser parser) throws IOException {
        if (!columns.isEmpty()) {
            throw FileLimits.unreadable(
                    "the Dataset-JSON file holds several data sets; export the one to analyse alone");
        }
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            Map<String, String> column = new HashMap<>();
            for (boolean object = parser.isExpectedStartObjectToken();
                    object && parser.nextToken() == JsonToken.FIELD_NAME; ) {
                String name = parser.currentName();
                if (parser.nextToken() == JsonToken.VALUE_STRING
                        && name.matches("name|label|dataType|type|displayFormat")) {
                    column.put(name, parser.getText());
                }
                parser.skipChildren();
            }
            parser.skipChildren();
            columns.add(column);
            if (columns.size() > FileLimits.COLUMNS) {
                throw FileLimits.exceeded("it has over " + FileLimits.COLUMNS + " columns");
            }
        }
    }
}
