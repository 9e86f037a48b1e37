package org.limen.runner;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.WordUtils;
import org.limen.core.message.Sentence;
import org.limen.report.CsvTable;

/** Writes the packages' arguments and every reference page from the catalogue of options and the list of tables. */
final class GeneratedFiles {
    private static final String NOTE = "Generated from the catalogue of options; docs/development.md says how.";
    private static final int WIDTH = 116;
    private static final List<Option> OPTIONS = List.of(Option.values());

    private GeneratedFiles() {}

    /** For each path from the project's root, what turns the file's text into today's. */
    static Map<String, UnaryOperator<String>> all() {
        return Map.of(
                "clients/python/src/limen/_analyze.py", old -> python(),
                "clients/python/src/limen/_catalogue.py", old -> pythonCatalogue(),
                "clients/r/R/analyze.R", old -> r(),
                "clients/r/man/analyze.Rd", GeneratedFiles::rPage,
                "docs/options.md", old -> manual());
    }

    private static String python() {
        return """
                \"""%s\"""

                from __future__ import annotations

                from typing import Any

                from limen import _run
                from limen._fit import Fit
                from limen._frames import Frame
                from limen._jobs import Job
                from limen._options import ByColumn, Files, Names, Numbers, PathLike, Values


                @_run.typed
                def analyze(
                    data: Frame | PathLike | None = None,
                    *,
                %s) -> Fit | Job:
                    \"""Estimates the risk if everyone's marker were at least each threshold, with simultaneous bands.

                    The arguments are the options of ``limen analyze``, and None leaves one at its default. Dates are days since 1970,
                    and durations are days. Notices are issued as :class:`LimenWarning`.

                    Args:
                        data: The whole cohort, with the rows that have no marker, from pandas, polars or Arrow; or a file.
                %s
                    Returns:
                        A :class:`Fit`; or with ``detach`` a :class:`Job`, whose ``wait`` gives one.

                    Raises:
                        InputError: For a fault in the data or the options. It carries the reason, the option, the column and the row.
                        LimenError: If Java or the server fails.
                    \"""
                    given: dict[str, Any] = locals()
                    return _run.analysis(**given)
                """.formatted(
                NOTE,
                lines(OPTIONS, option -> "    " + option.argument() + ": " + pythonType(option) + " | None = None,"),
                lines(
                        OPTIONS,
                        option -> wrapped(
                                "        ",
                                "            ",
                                option.argument() + ": " + packageHelp(option, "``%s``", "a dict", "True"))));
    }

    private static String pythonType(Option option) {
        if (option == Option.RISK_AT) {
            return "Values";
        }
        if (option.unit == Unit.DATA) {
            return "Frame | PathLike";
        }
        if (option.unit == Unit.FILES) {
            return "Files";
        }
        if (option.unit == Unit.PATH) {
            return option == Option.DETAILS ? "bool | PathLike" : "PathLike";
        }
        if (isByColumn(option) || option.unit == Unit.LABEL) {
            return option.unit == Unit.LABEL ? "Values" : "ByColumn";
        }
        return switch (option.type().getJavaType()) {
            case BOOLEAN -> "bool";
            case STRING, ENUM -> option.isList() ? "Names" : "str";
            case INT, LONG -> option.isList() ? "Numbers" : "int";
            default -> option.isList() ? "Numbers" : "float";
        };
    }

    private static String pythonCatalogue() {
        return """
                \"""%s\"""

                import pandas as pd

                PATHS = {
                %s}

                #: These do not change the result.
                RUN_OPTIONS = {
                %s}


                class Tables:
                    \"""A result's tables, with the columns of the command's CSV files. One that was not asked for is empty.

                    Attributes:
                %s    \"""

                %s""".formatted(
                NOTE,
                lines(paths(), option -> "    \"" + option.argument() + "\","),
                lines(runOptions(), option -> "    \"" + option.argument() + "\","),
                lines(CsvTable.all(), table -> wrapped("        ", "            ", name(table) + ": " + table.holds())),
                lines(CsvTable.all(), table -> "    " + name(table) + ": pd.DataFrame"));
    }

    private static String r() {
        return """
                # %s

                %s
                %s
                %s
                %s

                %s {
                  options <- values_of(setdiff(names(formals()), c("data", "token", "formula")), environment())
                  run_call(match.call(), names(sys.call()), data, formula, options, token)
                }
                """.formatted(
                NOTE,
                rVector("path_options", paths().stream().map(Option::argument)),
                rVector(
                        "by_column_options",
                        OPTIONS.stream().filter(GeneratedFiles::isByColumn).map(Option::argument)),
                rVector("run_options", runOptions().stream().map(Option::argument)),
                rVector("result_tables", CsvTable.all().stream().map(GeneratedFiles::name)),
                rSignature("analyze <- function(", WIDTH));
    }

    private static String rVector(String name, Stream<String> texts) {
        String start = name + " <- c(";
        return wrapped(
                start,
                " ".repeat(start.length()),
                texts.map(text -> '"' + text + '"').collect(Collectors.joining(", ", "", ")")));
    }

    private static String rSignature(String start, int width) {
        String arguments = OPTIONS.stream()
                .map(option -> option.argument() + "=NULL")
                .collect(Collectors.joining(", ", "data=NULL, ", ", formula=NULL)"));
        // Wrapped while each argument is one word as long as it will be.
        return wrapped(start, " ".repeat(start.length()), arguments.replace("=", "_=_"), width)
                .replace("_=_", " = ");
    }

    /** The sections that list no option or table are written by hand. */
    private static String rPage(String old) {
        return old.substring(0, old.indexOf("\\usage{"))
                + "\\usage{\n" + rSignature("analyze(", 80) + "\n}\n\\arguments{\n"
                + rItem(
                        "data",
                        "The whole cohort, with the rows that have no marker; or the name of a file that the command reads.")
                + "\n"
                + lines(
                        OPTIONS,
                        option -> rItem(
                                option.argument(), packageHelp(option, "\\code{%s}", "a named vector or list", "TRUE")))
                + rItem(
                        "formula",
                        "The outcome and the covariates, as in \\code{y ~ age} or \\code{Surv(time, status) ~ age}. It may come first, without its name.")
                + "\n}\n" + old.substring(old.indexOf("\\details{"), old.indexOf("\\value{"))
                + "\\value{\nWith \\code{detach}, a \\code{\\link{job}}. Otherwise a list of class \\code{\\link{limen_fit}}, in which a table that was\nnot asked for is an empty data frame:\n"
                + lines(CsvTable.all(), table -> rItem(name(table), table.holds()))
                + old.substring(old.indexOf("  \\item{notices}"));
    }

    private static String rItem(String name, String text) {
        return wrapped("  ", "    ", "\\item{" + name + "}{" + text.replace("%", "\\%") + "}");
    }

    private static String manual() {
        StringBuilder page = new StringBuilder("""
                # Options

                <!-- %s -->

                A flag's name is also its key in a [plan file](command-line.md#plans) and, with underscores for hyphens, its argument in
                [Python and R](packages.md). Its field is in the message `Plan` or, after `run.`, in `RunOptions`, which plan files do not hold.
                Marker values are in the file's units, even with `--log10`.
                """.formatted(NOTE));
        for (Option.Topic topic : Option.Topic.values()) {
            page.append("\n## " + topic.heading()
                            + "\n\n| Option | Meaning | Unit | Field |\n| --- | --- | --- | --- |\n")
                    .append(lines(
                            OPTIONS.stream()
                                    .filter(option -> option.topic == topic)
                                    .toList(),
                            option -> "| `%s` | %s | %s | `%s` |"
                                    .formatted(
                                            option == Option.TOKEN
                                                    ? option.argument()
                                                    : (Spelling.FLAGS.of(option) + " " + option.placeholder
                                                                    + (option.isList() && !option.isRange()
                                                                            ? ",..."
                                                                            : ""))
                                                            .strip(),
                                            help(option, other -> "`" + Spelling.FLAGS.of(other) + "`")
                                                    .replace("<", "&lt;"),
                                            unit(option.unit),
                                            option.field)));
        }
        return page.toString();
    }

    private static String unit(Unit unit) {
        return switch (unit) {
            case MARKER -> "The marker's";
            case AXIS -> "The axis's";
            case OUTCOME -> "Risk, or the score's";
            case TIME -> "The time column's";
            case SHARE -> "0 to 1";
            case MILLIMETRES -> "mm";
            case NONE, COLUMN, LABEL, TEST, BY_COLUMN, PATH, DATA, FILES -> "";
        };
    }

    private static String packageHelp(Option option, String code, String byColumn, String yes) {
        return help(option, other -> code.replace("%s", other.argument()))
                + (isByColumn(option) ? " Values for a column may be given as " + byColumn + "." : "")
                + (option.unit == Unit.FILES
                        ? " Data frames and files may be given by name, as " + byColumn.replace("vector or ", "") + "."
                        : "")
                + (option.unit == Unit.DATA ? " A data frame will do too." : "")
                + (option == Option.DETAILS ? " They are in the result too; " + yes + " puts them only there." : "");
    }

    private static String help(Option option, Function<Option, String> spelling) {
        String text = option.help;
        for (String field : Sentence.fields(text)) {
            text = text.replace(
                    "{" + field + "}", spelling.apply(Option.ofField(field).orElseThrow()));
        }
        return text;
    }

    private static boolean isByColumn(Option option) {
        return option.unit == Unit.BY_COLUMN || option.unit == Unit.TEST;
    }

    /** A plan file's name is not part of a plan, but a call that leaves it out would not repeat the run. */
    private static List<Option> runOptions() {
        return OPTIONS.stream()
                .filter(option -> !option.isPlanned() && option != Option.PLAN)
                .toList();
    }

    private static List<Option> paths() {
        return OPTIONS.stream().filter(option -> option.unit == Unit.PATH).toList();
    }

    private static String name(CsvTable table) {
        return table.name().replace('-', '_');
    }

    private static <T> String lines(List<T> items, Function<T, String> line) {
        return items.stream().map(line).collect(Collectors.joining("\n", "", "\n"));
    }

    private static String wrapped(String first, String later, String text) {
        return wrapped(first, later, text, WIDTH);
    }

    private static String wrapped(String first, String later, String text, int width) {
        return first + WordUtils.wrap(text, width - later.length(), "\n" + later, false);
    }
}
