package org.limen.runner.command;

import com.google.protobuf.util.JsonFormat;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.limen.report.Content;
import org.limen.report.table.Sheet;
import org.limen.runner.FileAnalysis;
import org.limen.v1.Sample;
import org.limen.v1.ValidateResponse;

/** {@code limen validate}: an analysis, up to its first fit. */
public final class ValidateCommand extends AnalyzeCommand {
    @Override
    public String summary() {
        return "Checks a file and the options of 'limen analyze', and says what it would do. It fits nothing.";
    }

    @Override
    public String example() {
        return "";
    }

    @Override
    Content send(Call call, FileAnalysis analysis) {
        ValidateResponse answer = analysis.validate(call.client());
        JsonFormat.Printer json = JsonFormat.printer().preservingProtoFieldNames();
        return out -> {
            if (call.printing().wantsJson()) {
                out.write(json.print(answer) + "\n");
            } else {
                out.write(String.join("\n", analysis.summary(answer)) + "\n\n");
                describe(answer, out);
                out.write("\nOptions, with the defaults filled in:\n"
                        + json.print(answer.getProvenance().getOptions()) + "\n");
            }
            out.flush();
            call.terminal().warn(answer.getNoticesList(), List.of());
        };
    }

    private static void describe(ValidateResponse answer, Writer out) throws IOException {
        boolean grouped = !answer.getProvenance().getOptions().getBy().isEmpty();
        Sheet sheet = Sheet.withHeaders("marker", "stratum", "rows", "sampled", "weight");
        for (Sample sample : answer.getSamplesList()) {
            sample.getDesign()
                    .getStrataList()
                    .forEach(stratum -> sheet.add(
                            sample.getMarker() + (grouped ? " in " + sample.getGroup() : ""),
                            stratum.getLabel(),
                            stratum.getRows(),
                            stratum.getSampled(),
                            stratum.getWeight()));
        }
        sheet.writeText(out);
    }
}
