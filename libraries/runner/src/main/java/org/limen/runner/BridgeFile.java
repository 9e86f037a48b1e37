package org.limen.runner;

import java.util.List;
import java.util.stream.Stream;
import org.limen.files.DataFile;
import org.limen.files.OtherFile;
import org.limen.files.ReadOptions;
import org.limen.files.Source;
import org.limen.files.format.Header;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalyzeRequest;
import org.limen.v1.Cut;
import org.limen.v1.Reading;
import org.limen.v1.Roles;

/**
 * Another study's file, and what it changes in the request.
 *
 * @param ofTrial the options by which the trial's files are read
 * @param by the column that groups this file's rows; empty for none
 */
record BridgeFile(String name, OtherFile file, AnalysisOptions ofTrial, String by) {

    /** What a package's data frame is filed under. */
    static final String FRAME = "(bridge)";

    /** The column of groups may be in either study, or in both. */
    static BridgeFile read(Source source, List<Source> trial, Reading reading, Roles roles, AnalysisOptions options) {
        ReadOptions rules = ReadingRules.options(reading, roles, options);
        String by = options.getBy();
        OtherFile file = OtherFile.read(
                source,
                rules,
                Stream.concat(
                                Stream.of(
                                        by, options.getReference().getColumn(), roles.getCluster(), roles.getWeight()),
                                roles.getMarkerWeightsList().stream())
                        .toList());
        if (!file.columns().contains(by)) {
            return new BridgeFile(source.name(), file, options, "");
        }
        List<String> names = DataFile.columnNames(trial, rules);
        return new BridgeFile(
                source.name(),
                file,
                names.isEmpty() || Header.has(names, by)
                        ? options
                        : options.toBuilder()
                                .clearBy()
                                .clearCuts()
                                .addAllCuts(options.getCutsList().stream()
                                        .filter(cut -> !cut.getColumn().equals(by))
                                        .toList())
                                .build(),
                by);
    }

    /** @param cuts all that were asked for */
    AnalyzeRequest addTo(AnalyzeRequest request, List<Cut> cuts) {
        return request.toBuilder()
                .setBridge(file.table())
                .setOptions(request.getOptions().toBuilder()
                        .setBridgeBy(by)
                        .clearCuts()
                        .addAllCuts(cuts))
                .build();
    }
}
