package org.limen.gateway.files;

import com.google.common.collect.Maps;
import io.grpc.Status;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limen.core.message.Text;
import org.limen.report.Content;
import org.limen.report.CsvTable;
import org.limen.report.Exports;
import org.limen.report.FileContent;
import org.limen.report.ResultFolder;
import org.limen.runner.FilePieces;
import org.limen.runner.Finished;
import org.limen.runner.Spelling;
import org.limen.support.Enums;
import org.limen.support.Errors;
import org.limen.support.Notices;
import org.limen.v1.Export;
import org.limen.v1.FileEvent;
import org.limen.v1.Outputs;
import org.limen.v1.Progress;
import org.limen.v1.ResultFile;

/** Sends a result, and those of its files that were asked for. It draws nothing unless one of them needs it. */
record Delivery(Outputs wanted, Consumer<FileEvent> events) {
    private static final String PLAN = "plan.toml";
    private static final int WHOLE_BYTES = 3 << 20;

    /** A name that no result has is refused before any work. */
    Delivery {
        wanted.getExportList().forEach(format -> Enums.require(format, "outputs.export"));
        for (String name : wanted.getNamesList()) {
            if (!name.equals(PLAN) && !ResultFolder.couldHold(name)) {
                throw Errors.of(
                        Status.Code.NOT_FOUND,
                        "NO_SUCH_FILE",
                        "no result has a file " + Text.quote(name)
                                + "; there are report.html, report.docx, result.json, plan.toml, methods.txt, figures such as figure-1-risk.svg, and "
                                + CsvTable.all().stream()
                                        .map(table -> table.name() + ".csv")
                                        .collect(Collectors.joining(", ")));
            }
        }
    }

    void progress(Progress progress) {
        events.accept(FileEvent.newBuilder().setProgress(progress).build());
    }

    void send(Finished result) throws IOException {
        ResultFile file = result.file();
        Map<String, FileContent> files = files(result);
        if (file.getSerializedSize() <= WHOLE_BYTES) {
            events.accept(FileEvent.newBuilder().setResult(file).build());
        } else {
            FilePieces.send(
                    "",
                    file::writeTo,
                    piece -> events.accept(FileEvent.newBuilder()
                            .setResultPiece(piece.getContent())
                            .build()));
        }
        for (Map.Entry<String, FileContent> each : files.entrySet()) {
            FilePieces.send(
                    each.getKey(),
                    each.getValue(),
                    piece -> events.accept(FileEvent.newBuilder().setFile(piece).build()));
        }
    }

    private Map<String, FileContent> files(Finished result) throws IOException {
        ResultFile file = result.file();
        Map<String, FileContent> known = ResultFolder.tables(file);
        result.plan().ifPresent(plan -> known.put(PLAN, plan));
        Set<String> names = new LinkedHashSet<>(wanted.getAll() ? known.keySet() : Set.of());
        // A table without rows is not among all the files, but has its header for one who asks.
        CsvTable.all()
                .forEach(table -> known.putIfAbsent(
                        table.name() + ".csv", ((Content) out -> table.of(file).writeCsv(out)).inUtf8()));
        if (wanted.getAll() || !known.keySet().containsAll(wanted.getNamesList())) {
            Map<String, FileContent> drawn = ResultFolder.files(
                    file,
                    new Exports(exports()),
                    notice -> events.accept(FileEvent.newBuilder()
                            .setNotice(Spelling.KEYS.respell(Notices.write(notice)))
                            .build()));
            known.putAll(drawn);
            names.addAll(wanted.getAll() ? drawn.keySet() : Set.of());
        }
        names.addAll(wanted.getNamesList());
        return Maps.toMap(
                names,
                name -> Optional.ofNullable(known.get(name))
                        .orElseThrow(() -> Errors.of(
                                Status.Code.NOT_FOUND,
                                "NO_SUCH_FILE",
                                "this result has no file " + Text.quote(name) + "; its figures are "
                                        + known.keySet().stream()
                                                .filter(each -> each.endsWith(".svg"))
                                                .collect(Collectors.joining(", ")))));
    }

    private List<Export> exports() {
        return Stream.of(Export.EXPORT_PDF, Export.EXPORT_PNG, Export.EXPORT_DOCX)
                .filter(format -> wanted.getExportList().contains(format)
                        || wanted.getNamesList().stream().anyMatch(name -> name.endsWith("." + Enums.word(format))))
                .toList();
    }
}
