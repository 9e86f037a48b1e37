package org.limen.runner.command;

import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.report.Content;
import org.limen.report.Exports;
import org.limen.report.Plots;
import org.limen.report.Report;
import org.limen.report.ResultFolder;
import org.limen.report.WordDocument;
import org.limen.report.Wording;
import org.limen.report.threshold.Covariances;
import org.limen.runner.Arguments;
import org.limen.runner.Option;
import org.limen.v1.Export;
import org.limen.v1.ResultFile;
import org.limen.v1.RunResponse;

/** What the packages ask of a saved result, apart from {@code limen report}. */
final class SavedCommands {
    /** Endings that promise one file of a kind that is not written. Any other name is a folder's. */
    private static final Pattern OTHER_FILES =
            Pattern.compile(".*\\.(pdf|png|svg|jpe?g|tiff?|eps|doc|odt|rtf|pptx?|xlsx?|csv|txt|json|md|tex|zip|rds)");

    private SavedCommands() {}

    static void plot(Terminal terminal, Arguments arguments) {
        terminal.tell(RunResponse.newBuilder()
                .setPlot(Plots.of(
                        ReportCommand.restyled(terminal, arguments),
                        terminal.request().getPlot())));
    }

    static void figures(Terminal terminal, Arguments arguments) throws IOException {
        terminal.send(ResultFolder.figures(new Report(terminal.workspace().result(arguments.file()))));
    }

    static void covariance(Terminal terminal, Arguments arguments) throws IOException {
        Covariances.of(new Wording(terminal.workspace().result(arguments.file())))
                .writeCsv(terminal.out());
    }

    /** Writes what the ending of {@code out} says, and for a folder prints the report's name in it. */
    static void save(Terminal terminal, Arguments arguments) throws IOException {
        String path = arguments.run().getOut();
        String name = new File(path).getName().toLowerCase(Locale.ROOT);
        boolean isWord = name.endsWith(".docx");
        if (!isWord && !name.matches(".*\\.html?")) {
            if (OTHER_FILES.matcher(name).matches()
                    && !terminal.workspace().folder(Option.OUT, path).exists()) {
                throw InvalidInput.of(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        "a report cannot be written as " + Text.quote(name.substring(name.lastIndexOf('.')))
                                + ". End its name with .html or .docx; or name a folder, which gets the tables and figures too, with {run.export} for figures as pdf or png");
            }
            new ReportCommand().run(terminal, arguments);
            terminal.out().print("report.html");
            return;
        }
        if (arguments.run().getExportCount() > 0) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    Option.EXPORT.field,
                    "it writes several files, so name a folder");
        }
        ResultFile file = ReportCommand.restyled(terminal, arguments);
        terminal.workspace()
                .writeFile(
                        path,
                        isWord
                                ? out -> WordDocument.write(file, out)
                                : ((Content) new Report(file)::writeHtml).inUtf8());
        if (isWord) {
            new Exports(List.of(Export.EXPORT_DOCX))
                    .lackingCharacters(new Report(file).figures().values())
                    .ifPresent(terminal::warn);
        }
    }
}
