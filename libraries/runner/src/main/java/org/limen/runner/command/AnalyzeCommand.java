package org.limen.runner.command;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.limen.client.LimenClient;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.report.Content;
import org.limen.runner.Arguments;
import org.limen.runner.FileAnalysis;
import org.limen.runner.Finished;
import org.limen.runner.Folder;
import org.limen.runner.Option;
import org.limen.runner.Workspace;
import org.limen.v1.ResultFile;
import org.limen.v1.RunOptions;

/** {@code limen analyze}. */
public class AnalyzeCommand implements Command {
    @Override
    public String summary() {
        return "Estimates threshold-response curves from text, Excel, SAS, Parquet or Dataset-JSON files.";
    }

    @Override
    public String example() {
        return "limen analyze examples/simulated-trial.csv --marker titer --log10 --outcome infection \\%n    --covariates age,sex,high_risk --reference arm=placebo --risk-target 0.02 --out results";
    }

    @Override
    public List<Option> options() {
        return List.of(Option.values());
    }

    /** A plan may name the file. */
    @Override
    public Optional<Operand> operand() {
        return Optional.of(new Operand(Operand.DATA.placeholder(), Operand.DATA.help(), false));
    }

    @Override
    public void run(Terminal terminal, Arguments given) throws IOException {
        Arguments asked = terminal.workspace().complete(given);
        if (asked.file().isEmpty()) {
            throw InvalidInput.of(
                    InvalidInput.Reason.MISSING_FIELD,
                    "no data are named; give a file, or a {run.plan} that names one");
        }
        RunOptions run = asked.run();
        checkDetach(run, terminal.workspace());
        Printing printing = new Printing(run, terminal.workspace());
        details(terminal, run).ifPresent(Folder::requireWritable);
        Content last;
        try (ProgressDisplay progress = new ProgressDisplay(terminal, run.getQuiet());
                LimenClient client = terminal.client(run)) {
            progress.update(0, "reading the file");
            FileAnalysis analysis = FileAnalysis.read(
                    asked,
                    terminal::source,
                    terminal.spelling(),
                    terminal.request().getCall());
            last = send(new Call(terminal, asked, printing, progress, client), analysis);
        }
        last.writeTo(terminal.out());
    }

    /** What one run of the command has opened. */
    record Call(Terminal terminal, Arguments asked, Printing printing, ProgressDisplay progress, LimenClient client) {}

    /** Makes the call, and returns what to print once the progress is off the screen. */
    Content send(Call call, FileAnalysis analysis) throws IOException {
        RunOptions run = call.asked().run();
        if (run.getDetach()) {
            call.progress().update(0, "submitting");
            String id = analysis.submit(call.client(), call.terminal().workspace(), run.getRequestId())
                    .getId();
            return out -> {
                call.terminal()
                        .warn(analysis.notices(), call.asked().plan().getRoles().getMarkersList());
                out.write(Text.printable(id) + "\n");
            };
        }
        ResultFile file = analysis.run(call.client(), call.progress()::update, details(call.terminal(), run));
        return out -> call.printing().deliver(call.terminal(), Finished.of(file, analysis.arguments()));
    }

    private static Optional<Folder> details(Terminal terminal, RunOptions run) {
        return run.hasDetails()
                ? Optional.of(terminal.workspace().folder(Option.DETAILS, run.getDetails()))
                : Optional.empty();
    }

    private static void checkDetach(RunOptions run, Workspace workspace) {
        if (!run.getDetach()) {
            if (!run.getRequestId().isEmpty()) {
                throw InvalidInput.field(
                        InvalidInput.Reason.CONFLICTING_OPTIONS, Option.REQUEST_ID.field, "it needs {run.detach}");
            }
        } else if (!workspace.hasServer(run)) {
            throw InvalidInput.field(
                    InvalidInput.Reason.MISSING_FIELD, Option.DETACH.field, "it needs {run.server}, with a job store");
        } else if (run.hasOut()
                || run.hasDetails()
                || run.getExportCount() > 0
                || (run.hasFormat() && !run.getFormat().equals("table"))) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    Option.DETACH.field,
                    run.hasDetails()
                            ? "a job keeps no {run.details}; run the analysis directly"
                            : "give {run.out} and {run.format} to 'limen jobs wait' instead");
        }
    }
}
