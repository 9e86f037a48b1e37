package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SchemaValidatorsConfig;
import com.networknt.schema.SpecVersion;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.net.SocketException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.limen.core.work.Parallel;

/** Calls a gateway over HTTP, and checks each JSON reply against the OpenAPI document that the gateway serves. */
final class Web {
    private static final String BOUNDARY = "limen-test-boundary";
    private static final ObjectMapper JSON = new ObjectMapper();

    final JsonNode description;
    private final URI root;
    private final Map<JsonNode, JsonSchema> checks = new ConcurrentHashMap<>();
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    record Reply(int status, HttpHeaders headers, byte[] bytes) {
        String text() {
            return new String(bytes, StandardCharsets.UTF_8);
        }

        JsonNode json() throws IOException {
            return JSON.readTree(bytes);
        }

        /** Such as "413 LIMIT_EXCEEDED". */
        String refusal() throws IOException {
            return status < 400
                    ? "accepted"
                    : status + " " + json().get("reason").asText();
        }
    }

    Web(String root) throws Exception {
        this.root = URI.create(root);
        description = JSON.readTree(client.send(
                        HttpRequest.newBuilder(this.root.resolve("v1/openapi.json"))
                                .build(),
                        HttpResponse.BodyHandlers.ofString())
                .body());
        // The published schemas leave room for later releases' fields, but this one's must all be described.
        description
                .at("/components/schemas")
                .forEach(schema -> ((ObjectNode) schema).put("additionalProperties", false));
    }

    Reply ask(String token, String method, String path, String... headers) throws Exception {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(root.resolve(path)).method(method, HttpRequest.BodyPublishers.noBody());
        return send(token, headers.length == 0 ? request : request.headers(headers));
    }

    Reply post(String token, String path, String plan, Map<String, byte[]> files) throws Exception {
        ByteArrayOutputStream form = new ByteArrayOutputStream();
        for (Map.Entry<String, byte[]> file : files.entrySet()) {
            form.writeBytes(fileHead(file.getKey()).getBytes(StandardCharsets.UTF_8));
            form.writeBytes(file.getValue());
            form.writeBytes(new byte[] {'\r', '\n'});
        }
        form.writeBytes(("--" + BOUNDARY + "\r\nContent-Disposition: form-data; name=\"plan\"\r\n\r\n" + plan + "\r\n--"
                        + BOUNDARY + "--\r\n")
                .getBytes(StandardCharsets.UTF_8));
        return send(
                token,
                HttpRequest.newBuilder(root.resolve(path))
                        .header("Content-Type", "multipart/form-data; boundary=" + BOUNDARY)
                        .POST(HttpRequest.BodyPublishers.ofByteArray(form.toByteArray())));
    }

    /** Sends a file that never ends, with a pause after each piece, and returns all that the server says before it hangs up. */
    String endless(String token, int pieceRows, int pauseMillis) throws IOException {
        try (Socket socket = new Socket(root.getHost(), root.getPort())) {
            socket.setSoTimeout(120_000);
            OutputStream out = socket.getOutputStream();
            Parallel.daemons("endless")
                    .newThread(() -> {
                        try {
                            out.write(("POST /v1/analyze HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer " + token
                                            + "\r\nTransfer-Encoding: chunked\r\n"
                                            + "Content-Type: multipart/form-data; boundary=" + BOUNDARY + "\r\n\r\n")
                                    .getBytes(StandardCharsets.UTF_8));
                            for (String piece = fileHead("endless.csv"); ; piece = "1,0\n".repeat(pieceRows)) {
                                out.write((Integer.toHexString(piece.length()) + "\r\n" + piece + "\r\n")
                                        .getBytes(StandardCharsets.UTF_8));
                                Thread.sleep(pauseMillis);
                            }
                        } catch (IOException | InterruptedException hungUp) {
                            // That is what the test waits for.
                        }
                    })
                    .start();
            ByteArrayOutputStream said = new ByteArrayOutputStream();
            try {
                socket.getInputStream().transferTo(said);
            } catch (SocketException reset) {
                // What came before it has been read.
            }
            return said.toString(StandardCharsets.UTF_8);
        }
    }

    private static String fileHead(String name) {
        return "--" + BOUNDARY + "\r\nContent-Disposition: form-data; name=\"file\"; filename=\"" + name + "\"\r\n\r\n";
    }

    private Reply send(String token, HttpRequest.Builder builder) throws Exception {
        HttpRequest request = builder.header("Authorization", "Bearer " + token).build();
        HttpResponse<byte[]> response = client.send(request, HttpResponse.BodyHandlers.ofByteArray());
        Reply reply = new Reply(response.statusCode(), response.headers(), response.body());
        String type = reply.headers().firstValue("Content-Type").orElse("").replaceFirst(";.*", "");
        Optional<JsonNode> responses = description.get("paths").properties().stream()
                .filter(route -> request.uri().getPath().matches(route.getKey().replaceAll("\\{\\w+}", "[^/]+")))
                .map(route -> route.getValue()
                        .path(request.method().toLowerCase(Locale.ROOT))
                        .path("responses"))
                .filter(JsonNode::isObject)
                .findFirst();
        JsonNode declared = reply.status() >= 400
                ? description.at("/components/responses/Problem")
                : responses.orElseThrow().get(Integer.toString(reply.status()));
        JsonNode content = (declared.has("$ref")
                        ? description.at(declared.get("$ref").asText().substring(1))
                        : declared)
                .path("content");
        assertThat(type.isEmpty() ? content.isMissingNode() : content.has(type))
                .as(type + " from " + request.uri())
                .isTrue();
        if (content.path(type).has("schema")) {
            JsonSchema check = checks.computeIfAbsent(
                    content.get(type).get("schema"),
                    schema -> JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
                            .getSchema(
                                    schema.<ObjectNode>deepCopy()
                                            .<ObjectNode>set("components", description.get("components")),
                                    SchemaValidatorsConfig.builder()
                                            .preloadJsonSchema(false)
                                            .build()));
            for (String line : type.endsWith("ndjson") ? reply.text().lines().toList() : List.of(reply.text())) {
                assertThat(check.validate(JSON.readTree(line))).isEmpty();
            }
        }
        return reply;
    }
}
