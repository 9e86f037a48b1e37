package org.limen.gateway.http;

import com.google.common.collect.Lists;
import com.google.common.io.Resources;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Timestamp;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.limen.report.CsvTable;
import org.limen.runner.Option;
import org.limen.runner.Spelling;
import org.limen.support.Version;
import org.limen.v1.FileEvent;
import org.limen.v1.GetGatewayInfoResponse;
import org.limen.v1.InspectFilesResponse;
import org.limen.v1.ListJobsResponse;
import org.limen.v1.ValidateFilesResponse;

/** The description of the routes. Its schemas are made from the contracts, so the two cannot differ. */
final class OpenApi {
    private static final String SCHEMAS = "#/components/schemas/";
    private static final List<Descriptor> REPLIES = List.of(
            FileEvent.getDescriptor(),
            GetGatewayInfoResponse.getDescriptor(),
            InspectFilesResponse.getDescriptor(),
            ListJobsResponse.getDescriptor(),
            ValidateFilesResponse.getDescriptor());

    private OpenApi() {}

    static JsonObject document() {
        JsonObject document;
        try {
            document = JsonParser.parseString(Resources.toString(
                            Resources.getResource(OpenApi.class, "openapi.json"), StandardCharsets.UTF_8))
                    .getAsJsonObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        document.getAsJsonObject("info").addProperty("version", Version.NUMBER);
        JsonObject components = document.getAsJsonObject("components");
        components
                .getAsJsonObject("parameters")
                .getAsJsonObject("table")
                .getAsJsonObject("schema")
                .add("enum", json(CsvTable.all().stream().map(CsvTable::name).toList()));
        JsonObject schemas = components.getAsJsonObject("schemas");
        REPLIES.forEach(type -> message(type, schemas));
        Map<String, Object> keys = new LinkedHashMap<>(
                Map.of("file", Map.of("type", "string", "description", "The name of the upload that holds the data.")));
        Stream.of(Option.values())
                .filter(Option::isPlanned)
                .forEach(option -> keys.put(
                        option.key(),
                        Map.of(
                                "type",
                                option.isSwitch() ? "boolean" : List.of("string", "number", "array"),
                                "description",
                                Spelling.KEYS.sentence(option.help))));
        schemas.add("Plan", json(Map.of("type", "object", "properties", keys)));
        return document;
    }

    /** Adds a message's schema, and those of its parts, and returns a reference to it. */
    @CanIgnoreReturnValue
    private static Map<String, Object> message(Descriptor type, JsonObject schemas) {
        String name = type.getFullName().substring(type.getFile().getPackage().length() + 1);
        if (!schemas.has(name)) {
            Map<String, Object> fields = new LinkedHashMap<>();
            type.getFields()
                    .forEach(field -> fields.put(
                            field.getName(),
                            field.isMapField()
                                    ? Map.of(
                                            "type",
                                            "object",
                                            "additionalProperties",
                                            value(field.getMessageType().findFieldByName("value"), schemas))
                                    : field.isRepeated()
                                            ? Map.of("type", "array", "items", value(field, schemas))
                                            : value(field, schemas)));
            schemas.add(
                    name,
                    json(Map.of(
                            "type",
                            "object",
                            "description",
                            "The message " + type.getFullName() + ".",
                            "properties",
                            fields)));
        }
        return Map.of("$ref", SCHEMAS + name);
    }

    private static Map<String, Object> value(FieldDescriptor field, JsonObject schemas) {
        return switch (field.getJavaType()) {
            case BOOLEAN -> Map.of("type", "boolean");
            case INT -> Map.of("type", "integer");
            case LONG -> Map.of("type", "string", "format", "int64");
            case FLOAT, DOUBLE -> Map.of("type", List.of("number", "string"), "pattern", "^-?Infinity$");
            case STRING -> Map.of("type", "string");
            case BYTE_STRING -> Map.of("type", "string", "contentEncoding", "base64");
            // Later releases add values, so they are not an enum.
            case ENUM ->
                Map.of(
                        "type",
                        "string",
                        "examples",
                        Lists.transform(field.getEnumType().getValues(), EnumValueDescriptor::getName));
            case MESSAGE ->
                field.getMessageType().equals(Timestamp.getDescriptor())
                        ? Map.of("type", "string", "format", "date-time")
                        : message(field.getMessageType(), schemas);
        };
    }

    private static JsonElement json(Object value) {
        return new Gson().toJsonTree(value);
    }
}
