package org.limen.cli;

import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.limen.cli.input.DataFile;
import org.limen.cli.output.Content;
import org.limen.cli.output.DetailFiles;
import org.limen.cli.output.ResultFiles;
import org.limen.cli.output.WholeFiles;
import org.limen.client.LimenClient;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.Detail;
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
final class AnalyzeCommand implements Callable<Integer> {
    private final Terminal terminal;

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
        words.addAll(given.subList(given.indexOf("analyze") + 1, given.size()));
        AnalyzeCommand whole = new AnalyzeCommand(terminal);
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
        Function<ResultFile, Content> printer = output.printer();
        Roles roles = question.roles();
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
        ResultFile file = style.applyTo(
                        draft.mergeFrom(analyze(roles, options.build())).putAllLabels(input.labels(roles)))
                .build();
        printer.apply(file).writeTo(terminal.out());
        terminal.out().flush();
        file.getResult().getNoticesList().forEach(terminal::warn);
        if (output.out != null) {
            terminal.say("wrote "
                    + ResultFolder.write(
                            output.out,
                            file,
                            true,
                            Map.of(
                                    PlanFile.nameIn(output.out, plan),
                                    Content.of(PlanFile.write(
                                            asked, output.out, file.getResult().getProvenance())))));
        }
    }

    private ResultFile analyze(Roles roles, AnalysisOptions options) throws IOException {
        try (ProgressDisplay progress = new ProgressDisplay(terminal, quiet);
                LimenClient client = connection.open(method.threads, terminal.token())) {
            progress.update(0, "reading the file");
            DataFile data = DataFile.read(terminal.source(source), input.options(roles, options));
            FileRequest request = new FileRequest(data, roles, options);
            try {
                List<Detail> details = new ArrayList<>();
                AnalysisResult answer = client.analyze(
                        request.message(output.details != null),
                        event -> progress.update(event.getFraction(), event.getStage()),
                        details::add);
                if (output.details != null) {
                    WholeFiles.write(output.details, new DetailFiles(details, data::fileRow).files(), stale -> false);
                }
                return ResultFile.newBuilder()
                        .setResult(request.complete(answer))
                        .putAllLabels(data.labels())
                        .setStyle(data.assayLimits())
                        .build();
            } catch (StatusRuntimeException e) {
                throw request.explain(e);
            }
        }
    }

    private CommandLine.ParseResult parsed() {
        return Objects.requireNonNull(spec).commandLine().getParseResult();
    }
}
