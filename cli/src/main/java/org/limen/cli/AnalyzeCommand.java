package org.limen.cli;

import com.google.protobuf.Any;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.limen.client.LimenClient;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.files.DataFile;
import org.limen.report.Content;
import org.limen.report.DetailFiles;
import org.limen.report.ResultFiles;
import org.limen.report.WholeFiles;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.Detail;
import org.limen.v1.JobNote;
import org.limen.v1.ResultFile;
import org.limen.v1.Roles;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code limen analyze}. */
@Command(
        header = "Estimates threshold-response curves from a text, Excel, SAS or Parquet file.",
        synopsisHeading =
                "%nExample:%n"
                        + "  limen analyze examples/simulated-trial.csv --marker titer --log10 --outcome infection \\%n"
                        + "    --covariates age,sex,high_risk --reference arm=placebo --risk-target 0.02 --out results%n%nUsage: ",
        description = "")
class AnalyzeCommand implements Callable<Integer> {
    final Terminal terminal;

    @CommandLine.Spec
    CommandLine.Model.@Nullable CommandSpec spec;

    @Parameters(paramLabel = "FILE", arity = "0..1", description = "The data, gzipped or not; - for standard input.")
    String source = "";

    @Option(
            names = "--plan",
            order = HelpPage.DATA,
            paramLabel = "FILE",
            description = "Take the options, and the data's name, from this TOML file. Flags override it.")
    @Nullable
    Path plan;

    @Mixin
    QuestionFlags question = new QuestionFlags();

    @Mixin
    MethodFlags method = new MethodFlags();

    @Mixin
    InputFlags input = new InputFlags();

    @Mixin
    OutputFlags output = new OutputFlags();

    @Mixin
    StyleFlags style = new StyleFlags();

    @Mixin
    ConnectionFlags connection = new ConnectionFlags();

    @Option(
            names = "--details",
            order = HelpPage.OUTPUT,
            paramLabel = "DIR",
            description = "Write each row's fold, weight, predictions and influence, and the covariance, here.")
    @Nullable
    Path details;

    @Option(
            names = "--detach",
            order = HelpPage.SERVER,
            description = "Submit a job to --server, and print only its id. 'limen jobs wait' gets the result.")
    boolean detach;

    @Option(
            names = "--request-id",
            order = HelpPage.SERVER,
            paramLabel = "TEXT",
            description = "With --detach, a name that makes it safe to submit again: the same name gives the same job.")
    String requestId = "";

    @Option(names = "--quiet", order = HelpPage.OUTPUT, description = "Show no progress. Warnings are still shown.")
    boolean quiet;

    AnalyzeCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        (plan == null ? this : following(plan)).run();
        return 0;
    }

    /** The command that this one would be with the plan's options typed out. */
    private AnalyzeCommand following(Path planFile) {
        CommandLine.ParseResult typed = parsed();
        Plan rest = PlanFile.read(planFile, typed.commandSpec()).without(Plan.of(source, typed));
        List<String> words = new ArrayList<>(rest.arguments());
        List<String> given = typed.originalArgs();
        words.addAll(given.subList(given.indexOf(typed.commandSpec().name()) + 1, given.size()));
        AnalyzeCommand whole = another();
        try {
            new CommandLine(whole).setExpandAtFiles(false).parseArgs(words.toArray(String[]::new));
        } catch (CommandLine.ParameterException e) {
            throw InvalidInput.field(
                    InvalidInput.Reason.WRONG_TYPE, "--plan", Text.printable(String.valueOf(e.getMessage())));
        }
        whole.source = source.isEmpty() ? rest.file() : source;
        return whole;
    }

    private void run() throws IOException {
        if (source.isEmpty()) {
            throw InvalidInput.of(
                    InvalidInput.Reason.MISSING_FIELD,
                    "Missing required parameter: 'FILE'; see 'limen analyze --help'");
        }
        Plan asked = Plan.of(source, parsed());
        requireOutputs();
        Roles roles = question.roles().toBuilder()
                .addAllCategorical(input.categorical)
                .build();
        AnalysisOptions.Builder options = method.options();
        question.applyTo(options);
        input.rescale(options);
        ResultFile.Builder draft = ResultFile.newBuilder()
                .setFormatVersion(ResultFiles.FORMAT_VERSION)
                .setCommand(asked.command())
                .setSource(terminal.source(source).name())
                .setLog10Markers(input.log10 || input.alreadyLog10);
        // A mistake in the style should show before the wait, not after it.
        ResultFile.Builder trial = draft.clone();
        trial.getResultBuilder().getProvenanceBuilder().setRoles(roles).setOptions(options);
        style.applyTo(trial);
        Content last;
        try (ProgressDisplay progress = new ProgressDisplay(terminal, quiet);
                LimenClient client = connection.open(method.threads, terminal.token())) {
            progress.update(0, "reading the file");
            DataFile data = DataFile.read(terminal.source(source), input.options(roles, options.build()));
            FileRequest request = new FileRequest(data, roles, options.build());
            AnalyzeRequest message = request.message(details != null);
            draft.setResult(request.additions())
                    .putAllLabels(data.labels())
                    .setStyle(data.assayLimits())
                    .putAllLabels(input.labels(roles));
            try {
                last = send(client, request, message, style.applyTo(draft).build(), progress);
            } catch (StatusRuntimeException e) {
                throw request.explain(e);
            }
        }
        last.writeTo(terminal.out());
    }

    /** Makes the call, and returns what to print once the progress is off the screen. */
    Content send(
            LimenClient client, FileRequest request, AnalyzeRequest message, ResultFile draft, ProgressDisplay progress)
            throws IOException {
        Plan asked = Plan.of(source, parsed());
        if (detach) {
            progress.update(0, "submitting");
            JobNote note = JobNote.newBuilder()
                    .setDraft(draft)
                    .setFile(
                            source.equals("-")
                                    ? source
                                    : Path.of(source).toAbsolutePath().toString())
                    .addAllArguments(asked.arguments())
                    .setPlanFile(plan == null ? "" : plan.toAbsolutePath().toString())
                    .build();
            String id = client.jobs()
                    .submit(message, requestId, Any.pack(note).toByteString())
                    .getId();
            return out -> {
                draft.getResult().getNoticesList().forEach(terminal::warn);
                out.write(Text.printable(id) + "\n");
            };
        }
        List<Detail> pieces = new ArrayList<>();
        AnalysisResult answer = request.checked(
                client.analyze(message, event -> progress.update(event.getFraction(), event.getStage()), pieces::add));
        if (details != null) {
            WholeFiles.write(details, new DetailFiles(pieces, request.data()::fileRow).files(), stale -> false);
        }
        return out -> output.deliver(terminal, FileRequest.complete(draft, answer), Optional.of(asked), plan);
    }

    AnalyzeCommand another() {
        return new AnalyzeCommand(terminal);
    }

    private void requireOutputs() {
        if (detach && connection.server == null) {
            throw InvalidInput.field(
                    InvalidInput.Reason.MISSING_FIELD, "--detach", "it needs --server, with a job store");
        }
        if (detach && (output.out != null || !output.format.equals("table") || details != null)) {
            throw InvalidInput.field(
                    InvalidInput.Reason.CONFLICTING_OPTIONS,
                    "--detach",
                    details == null
                            ? "give --out and --format to 'limen jobs wait' instead"
                            : "a job keeps no --details; run the analysis directly");
        }
        if (!detach && !requestId.isEmpty()) {
            throw InvalidInput.field(InvalidInput.Reason.CONFLICTING_OPTIONS, "--request-id", "it needs --detach");
        }
        var unused = output.printer();
        Flags.ifGiven(details, WholeFiles::requireWritable);
    }

    private CommandLine.ParseResult parsed() {
        return Objects.requireNonNull(spec).commandLine().getParseResult();
    }
}
