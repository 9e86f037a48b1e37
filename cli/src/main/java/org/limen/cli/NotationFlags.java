package org.limen.cli;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.limen.files.ReadOptions;
import picocli.CommandLine.Option;

/** The options that say how a file is written, whatever is asked of it. */
final class NotationFlags {
    @Option(
            names = "--sheet",
            order = HelpPage.DATA,
            paramLabel = "NAME",
            description = "The sheet of an Excel workbook.")
    @Nullable
    String sheet;

    @Option(
            names = "--encoding",
            order = HelpPage.DATA,
            paramLabel = "NAME",
            description = "The text's encoding, such as windows-1250.")
    @Nullable
    Charset encoding;

    @Option(
            names = "--decimal",
            order = HelpPage.DATA,
            paramLabel = "MARK",
            description = "point or comma, where the file leaves it in doubt.")
    String decimal = "auto";

    @Option(
            names = "--missing",
            order = HelpPage.DATA,
            paramLabel = "CODES",
            description =
                    "Codes for a missing value, as -99,999 or for one column as age=999. With none, odd numbers are data and NA is a label.")
    List<String> missing = new ArrayList<>();

    @Option(
            names = "--blank-is-no",
            order = HelpPage.DATA,
            split = ",",
            paramLabel = "COL",
            description = "Flags that are Y or blank.")
    List<String> blankIsNo = new ArrayList<>();

    ReadOptions.Notation notation() {
        return new ReadOptions.Notation(
                sheet,
                encoding,
                Flags.plainChoice("--decimal", decimal, ReadOptions.Decimal.class),
                ReadOptions.ByColumn.parse("--missing", missing),
                blankIsNo);
    }
}
