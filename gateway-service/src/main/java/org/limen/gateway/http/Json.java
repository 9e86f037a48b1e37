package org.limen.gateway.http;

import com.google.gson.JsonElement;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import java.nio.charset.StandardCharsets;

/** Messages as JSON, spelled as in {@code result.json}. */
final class Json {
    private static final JsonFormat.Printer PRINTER =
            JsonFormat.printer().preservingProtoFieldNames().alwaysPrintFieldsWithNoPresence();

    private Json() {}

    static MutableHttpResponse<byte[]> response(Message message) {
        return HttpResponse.ok(print(PRINTER, message)).contentType(MediaType.APPLICATION_JSON);
    }

    static byte[] line(Message message) {
        return print(PRINTER.omittingInsignificantWhitespace(), message);
    }

    static byte[] line(JsonElement json) {
        return (json + "\n").getBytes(StandardCharsets.UTF_8);
    }

    private static byte[] print(JsonFormat.Printer printer, Message message) {
        try {
            return (printer.print(message) + "\n").getBytes(StandardCharsets.UTF_8);
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalStateException(e);
        }
    }
}
