package org.limen.files.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;

/** CDISC's Dataset-JSON: versions 1.0 and 1.1, and the NDJSON form with a row on each line. */
final class JsonRecords implements Records {
    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(FileLimits.CELL_LENGTH)
                    .maxNestingDepth(50)
                    .build())
            .build();
    private static final Pattern DECIMAL = Pattern.compile("[+-]?\\d+(,\\d{3})*(\\.\\d+)?([eE][+-]?\\d+)?");

    private static final int EXACT_DIGITS = 15;

    private final JsonLayout layout;
    private final JsonParser parser;
    private final List<Cell> cells = new ArrayList<>();
    private long rows;

    private JsonRecords(JsonLayout layout, JsonParser parser) {
        this.layout = layout;
        this.parser = parser;
    }

    @Override
    public List<String> header() {
        return layout.columns.stream()
                .map(column -> column.getOrDefault("name", ""))
                .toList();
    }

    @Override
    public String label(int column) {
        return layout.columns.get(column).getOrDefault("label", "");
    }

    /** A date that is written as a number is SAS's. */
    @Override
    public TimeScale timeScale(int column) {
        return TimeScale.ofSasFormat(layout.columns.get(column).getOrDefault("displayFormat", ""));
    }

    @Override
    public Cell cell(int column) {
        return cells.get(column);
    }

    @Override
    public boolean next() throws IOException {
        try {
            if (rows == 0) {
                seekRows();
            }
            JsonToken token = parser.nextToken();
            if (token == JsonToken.START_ARRAY) {
                rows++;
                readRow();
                return true;
            }
            if (token != null && token != JsonToken.END_ARRAY) {
                throw FileLimits.unreadable("row " + (rows + 1) + " of the Dataset-JSON file is not an array of cells");
            }
        } catch (JsonProcessingException e) {
            throw fault(e);
        }
        if (layout.records >= 0 && layout.records != rows) {
            throw FileLimits.unreadable("the Dataset-JSON file is damaged or cut short: it declares "
                    + Text.count(layout.records, "row") + ", but holds " + rows);
        }
        return false;
    }

    @Override
    public void close() throws IOException {
        parser.close();
    }

    private void seekRows() throws IOException {
        parser.nextToken();
        if (layout.rowsAt.isEmpty()) {
            parser.skipChildren();
            return;
        }
        while (!parser.isExpectedStartArrayToken()
                || !parser.getParsingContext().pathAsPointer().toString().equals(layout.rowsAt)) {
            if (parser.nextToken() == null) {
                throw new EOFException();
            }
        }
    }

    private void readRow() throws IOException {
        int width = layout.columns.size();
        long length = 0;
        cells.clear();
        while (parser.nextToken() != JsonToken.END_ARRAY && cells.size() <= width) {
            cells.add(cells.size() < width ? readCell(layout.columns.get(cells.size())) : Cell.Unknown.NESTED);
            length += parser.getTextLength();
            if (length > FileLimits.LINE_LENGTH || parser.getTextLength() > FileLimits.CELL_LENGTH) {
                throw FileLimits.exceeded(
                        "row " + rows + " has over 2 MiB, or a cell of over " + FileLimits.CELL_LENGTH + " characters");
            }
        }
        if (cells.size() != width) {
            throw FileLimits.unreadable("row " + rows + " of the Dataset-JSON file has "
                    + (cells.size() > width ? "more" : "fewer") + " cells than its " + Text.count(width, "column"));
        }
    }

    private Cell readCell(Map<String, String> column) throws IOException {
        return switch (parser.currentToken()) {
            case VALUE_NULL -> Cell.Written.EMPTY;
            case VALUE_TRUE -> Cell.of("TRUE");
            case VALUE_FALSE -> Cell.of("FALSE");
            // Long ids would lose digits as doubles, and merge.
            case VALUE_NUMBER_INT ->
                parser.getTextLength() > EXACT_DIGITS ? Cell.of(parser.getText()) : Cell.of(parser.getDoubleValue());
            case VALUE_NUMBER_FLOAT -> Cell.of(parser.getDoubleValue());
            // A decimal is a string, so that no digit is lost. Its mark is always a point.
            case VALUE_STRING ->
                "decimal".equals(column.getOrDefault("dataType", column.get("type")))
                                && DECIMAL.matcher(parser.getText()).matches()
                        ? Cell.of(Double.parseDouble(parser.getText().replace(",", "")))
                        : Cell.of(parser.getText());
            default -> {
                parser.skipChildren();
                yield Cell.Unknown.NESTED;
            }
        };
    }

    private static InvalidInput fault(JsonProcessingException e) {
        return e instanceof StreamConstraintsException
                ? FileLimits.exceeded(
                        "a text has over " + FileLimits.CELL_LENGTH + " characters, or the JSON is nested too deeply")
                : FileLimits.unreadable("the JSON file is damaged or cut short"
                        + (e.getLocation() == null
                                ? ""
                                : " at line " + e.getLocation().getLineNr() + ", character "
                                        + e.getLocation().getColumnNr()));
    }

    /** Any JSON, so that other kinds are not taken for delimited text. */
    static final class DatasetJson implements Format {
        private static final Pattern START = Pattern.compile("(\\xEF\\xBB\\xBF)?\\s*(\\[\\s*)?\\{\\s*\"");

        @Override
        public boolean matches(String start) {
            return START.matcher(start).lookingAt();
        }

        @Override
        public Records open(Input input) throws IOException {
            File file = input.file().toFile();
            try (JsonParser first = JSON.createParser(file)) {
                return new JsonRecords(new JsonLayout(first), JSON.createParser(file));
            } catch (JsonProcessingException e) {
                throw fault(e);
            }
        }
    }
}
