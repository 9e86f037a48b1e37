package org.limen.cli;

import io.grpc.StatusRuntimeException;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.limen.cli.input.DataFile;
import org.limen.cli.input.Source;
import org.limen.cli.output.Content;
import org.limen.cli.output.ResultFiles;
import org.limen.client.LimenClient;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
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
    /** These do not change the result, and some would put a server's details into it. */
    private static final Pattern NOT_RECORDED =
            Pattern.compile("--(threads|format|table|out|quiet|server|token-file|tls.*)");

    private static final Pattern SHELL_SAFE = Pattern.compile("[\\w@%+=:,./-]+");

    private final Terminal terminal;

    @CommandLine.Spec
    CommandLine.Model.@Nullable CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "The data, gzipped or not; - for standard input.")
    String source = "";

    @Mixin
    QuestionFlags question = new QuestionFlags();

    @Mixin
    MethodFlags method = new MethodFlags();

    @Mixin
    InputFlags input = new InputFlags();

    @Mixin
    OutputFlags output = new OutputFlags();

    @Mixin
    ConnectionFlags connection = new ConnectionFlags();

    @Option(names = "--quiet", order = HelpPage.OUTPUT, description = "Show no progress. Warnings are still shown.")
    boolean quiet;

    AnalyzeCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        Function<ResultFile, Content> printer = output.printer();
        AnalysisOptions.Builder options = method.options();
        question.applyTo(options);
        input.rescale(options);
        ResultFile file = ResultFile.newBuilder()
                .setFormatVersion(ResultFiles.FORMAT_VERSION)
                .setCommand(command())
                .setSource(source.equals("-") ? "standard input" : new File(source).getName())
                .setLog10Markers(input.log10 || input.alreadyLog10)
                .mergeFrom(analyze(question.roles(), options.build()))
                .putAllLabels(input.labels)
                .build();
        printer.apply(file).writeTo(terminal.out());
        terminal.out().flush();
        file.getResult().getNoticesList().forEach(notice -> terminal.say("warning: " + notice.getMessage()));
        if (output.out != null) {
            terminal.say("wrote " + ResultFolder.write(output.out, file, true));
        }
        return 0;
    }

    private ResultFile analyze(Roles roles, AnalysisOptions options) {
        try (ProgressDisplay progress = new ProgressDisplay(terminal, quiet);
                LimenClient client = connection.open(method.threads)) {
            progress.update(0, "reading the file");
            DataFile data = DataFile.read(new Source(source, terminal.in()), input.options(roles, options));
            FileRequest request = new FileRequest(data, roles, options);
            try {
                AnalysisResult answer = client.analyze(
                        request.message(), event -> progress.update(event.getFraction(), event.getStage()));
                return ResultFile.newBuilder()
                        .setResult(request.complete(answer))
                        .putAllLabels(data.labels())
                        .build();
            } catch (StatusRuntimeException e) {
                throw request.explain(e);
            }
        }
    }

    private String command() {
        List<String> words = new ArrayList<>(List.of("limen", "analyze", source));
        for (CommandLine.Model.OptionSpec option :
                Objects.requireNonNull(spec).commandLine().getParseResult().matchedOptionsSet()) {
            if (NOT_RECORDED.matcher(option.longestName()).matches()) {
                continue;
            }
            if (option.typeInfo().isBoolean()) {
                words.add(option.longestName() + (Boolean.TRUE.equals(option.getValue()) ? "" : "=false"));
            } else {
                option.originalStringValues().forEach(value -> words.addAll(List.of(option.longestName(), value)));
            }
        }
        return words.stream()
                .map(word -> SHELL_SAFE.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" "));
    }
}
