package org.limen.gateway.http;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import com.google.gson.JsonObject;
import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.limen.core.message.InvalidInput;
import org.limen.report.CsvTable;
import org.limen.report.ResultFolder;
import org.limen.runner.FilePieces;
import org.limen.runner.Option;
import org.limen.runner.Values;
import org.limen.v1.Export;
import org.limen.v1.FileEvent;
import org.limen.v1.FilePiece;
import org.limen.v1.Notice;
import org.limen.v1.Outputs;
import org.limen.v1.ResultFile;

/**
 * The form in which a result is wanted.
 *
 * @param format {@code zip}, {@code events}, or anything else for the one file that {@code outputs} names
 */
record Answer(String format, Outputs outputs) {
    static final String EVENTS = "application/x-ndjson";

    private static final Map<String, String> TYPES = Map.of(
            "csv",
            "text/csv; charset=utf-8",
            "docx",
            "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
            "html",
            "text/html; charset=utf-8",
            "json",
            "application/json",
            "pdf",
            "application/pdf",
            "png",
            "image/png",
            "svg",
            "image/svg+xml",
            "toml",
            "application/toml",
            "txt",
            "text/plain; charset=utf-8",
            "zip",
            "application/zip");

    static Answer of(HttpRequest<?> request) {
        Query query = Query.of(request, "format", "table", "file", "export");
        String implied =
                !query.text("file").isEmpty() ? "file" : !query.text("table").isEmpty() ? "csv" : "json";
        String format = query.text("format").isEmpty()
                ? implied
                : query.choice("format", List.of("json", "csv", "html", "zip", "events"));
        Map.of("table", List.of("csv"), "file", List.of("file"), "export", List.of("zip", "events"))
                .forEach((name, formats) -> {
                    if (!query.text(name).isEmpty() && !formats.contains(format)) {
                        throw InvalidInput.field(
                                InvalidInput.Reason.CONFLICTING_OPTIONS,
                                name,
                                name.equals("file")
                                        ? "give it without a format"
                                        : "it needs the format " + String.join(" or ", formats));
                    }
                });
        return switch (format) {
            case "file" -> file(query.text("file"));
            case "json" -> file(ResultFolder.JSON);
            case "html" -> file(ResultFolder.REPORT);
            case "csv" ->
                file(query.choice(
                                "table",
                                CsvTable.all().stream().map(CsvTable::name).toList()) + ".csv");
            default ->
                new Answer(
                        format,
                        Outputs.newBuilder()
                                .setAll(true)
                                .addAllExport(Splitter.on(',')
                                        .omitEmptyStrings()
                                        .splitToStream(query.text("export"))
                                        .map(word -> Export.valueOf("EXPORT_"
                                                + Ascii.toUpperCase(
                                                        Query.among("export", word, Values.choices(Option.EXPORT)))))
                                        .toList())
                                .build());
        };
    }

    static Answer file(String name) {
        return new Answer("file", Outputs.newBuilder().addNames(name).build());
    }

    <R> HttpResponse<?> from(Exchange<?, R> call, Function<R, FileEvent> event) throws IOException {
        if (format.equals("events")) {
            return events(call, event::apply);
        }
        ByteString result = ByteString.EMPTY;
        List<FilePiece> pieces = new ArrayList<>();
        List<Notice> notices = new ArrayList<>();
        for (Optional<FileEvent> next = call.next().map(event);
                next.isPresent();
                next = call.next().map(event)) {
            FileEvent each = next.get();
            result = result.concat(each.getResultPiece());
            notices.addAll(
                    each.hasNotice()
                            ? List.of(each.getNotice())
                            : each.getResult().getResult().getNoticesList());
            pieces.addAll(each.hasFile() ? List.of(each.getFile()) : List.of());
        }
        notices.addAll(ResultFile.parseFrom(result).getResult().getNoticesList());
        Map<String, ByteString> files = FilePieces.joined(pieces);
        String name = format.equals("zip") ? "results.zip" : outputs.getNames(0);
        return warned(
                        HttpResponse.ok(
                                format.equals("zip")
                                        ? zip(files)
                                        : ByteString.copyFrom(files.values()).toByteArray()),
                        notices)
                .contentType(TYPES.getOrDefault(
                        name.substring(name.lastIndexOf('.') + 1), MediaType.APPLICATION_OCTET_STREAM))
                .header("Content-Disposition", "inline; filename=\"" + name + "\"");
    }

    /** One JSON object a line. A failure after the first is the last line. */
    static <R> HttpResponse<?> events(Exchange<?, R> call, Function<R, Message> event) {
        return HttpResponse.ok(call.stream(reply -> Json.line(event.apply(reply)), failure -> {
                    JsonObject last = new JsonObject();
                    last.add("problem", Problems.body(failure));
                    return Json.line(last);
                }))
                .contentType(EVENTS)
                // Asks a proxy not to hold the lines back.
                .header("X-Accel-Buffering", "no");
    }

    /** A table has no place for warnings, so their codes go in a header. */
    static MutableHttpResponse<byte[]> warned(MutableHttpResponse<byte[]> response, List<Notice> notices) {
        String codes = notices.stream()
                .map(Notice::getCode)
                .filter(code -> code.matches("[A-Z0-9_]{1,60}"))
                .distinct()
                .limit(100)
                .collect(Collectors.joining(", "));
        return codes.isEmpty() ? response : response.header("Limen-Warnings", codes);
    }

    private static byte[] zip(Map<String, ByteString> files) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, ByteString> file : files.entrySet()) {
                zip.putNextEntry(new ZipEntry(file.getKey()));
                file.getValue().writeTo(zip);
            }
        }
        return bytes.toByteArray();
    }
}
