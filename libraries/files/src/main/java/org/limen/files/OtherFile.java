package org.limen.files;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.core.table.Condition;
import org.limen.files.ReadOptions.Use;
import org.limen.files.format.Header;
import org.limen.files.format.Request;
import org.limen.v1.Table;

/**
 * Another study's markers and covariates, read by the trial's own rules, under the trial's names.
 *
 * @param columns those of the trial's that it has
 */
public record OtherFile(Table table, List<String> columns, List<Notice> notices) {
    private static final String FIELD = "reading.bridge";

    /**
     * Reads the file; a fault in it names it.
     *
     * @param trial how the trial's files are read
     * @param optional the columns to read if it has them, beside the markers and the covariates
     */
    public static OtherFile read(Source source, ReadOptions trial, List<String> optional) {
        try {
            return readChecked(source, trial, optional);
        } catch (InvalidInput fault) {
            throw fault.prefixed("in the other study, " + Text.printable(source.name()) + ": ");
        }
    }

    private static OtherFile readChecked(Source source, ReadOptions trial, List<String> optional) {
        List<String> header = new ArrayList<>();
        source.read(
                new Request(List.of(), null, trial.notation().encoding(), column -> List.of(), false),
                notice -> {},
                records -> header.addAll(records.header()));
        if (!source.canBeReadAgain()) {
            throw InvalidInput.field(
                    InvalidInput.Reason.UNREADABLE_FILE, FIELD, "it is too large for a pipe; give it as a file");
        }
        // A column that the trial takes from a joined file may stand here without that file's name.
        UnaryOperator<String> own = name -> Header.has(header, name) ? name : name.substring(name.indexOf('.') + 1);
        Predicate<String> present = name -> Header.has(header, own.apply(name));
        Map<String, String> names = new LinkedHashMap<>();
        Map<String, Use> uses = new LinkedHashMap<>();
        trial.columns().forEach((name, use) -> {
            if (use == Use.MARKER
                    || trial.design().covariates().contains(name)
                    || (optional.contains(name) && present.test(name))) {
                String here = present.test(name) && !uses.containsKey(own.apply(name)) ? own.apply(name) : name;
                names.put(here, name);
                uses.put(here, use);
            }
        });
        DataFile data = DataFile.read(List.of(source), options(trial, uses, own, present));
        List<Notice> notices = new ArrayList<>(data.notices());
        List<String> filtered = trial.where().stream()
                .map(Condition::column)
                .filter(present)
                .distinct()
                .map(Text::quote)
                .toList();
        if (!filtered.isEmpty()) {
            notices.add(new Notice(
                    "BRIDGE_NOT_FILTERED",
                    "Every row counts: {options.where} chooses only the trial's, though this file has "
                            + String.join(" and ", filtered) + " too."));
        }
        data.refuseRepeatedPeople();
        Table.Builder table = data.takeTable().toBuilder();
        table.getColumnsBuilderList()
                .forEach(column -> column.setName(names.getOrDefault(column.getName(), column.getName())));
        return new OtherFile(
                table.build(),
                List.copyOf(names.values()),
                notices.stream()
                        .map(notice -> notice.prefixed(Text.printable(source.name()) + ": "))
                        .toList());
    }

    /** The trial's rules, less those for columns that this file lacks. */
    private static ReadOptions options(
            ReadOptions trial, Map<String, Use> uses, UnaryOperator<String> own, Predicate<String> present) {
        UnaryOperator<ReadOptions.ByColumn> kept = all -> new ReadOptions.ByColumn(
                all.field(),
                all.entries().stream()
                        .filter(entry -> entry.getKey().isEmpty() || present.test(entry.getKey()))
                        .map(entry -> Map.entry(own.apply(entry.getKey()), entry.getValue()))
                        .toList());
        UnaryOperator<String> ifRead = name -> uses.containsKey(own.apply(name)) ? own.apply(name) : "";
        ReadOptions.Notation notation = trial.notation();
        ReadOptions.Assay assay = trial.assay();
        String id = trial.id();
        return new ReadOptions(
                uses,
                List.of(),
                id == null || id.isEmpty() || present.test(id) ? id : null,
                new ReadOptions.Response(null, List.of(), "", false, false, ""),
                new ReadOptions.Design(
                        trial.design().covariates().stream().map(own).toList(),
                        ifRead.apply(trial.design().cluster()),
                        ifRead.apply(trial.design().by()),
                        false),
                new ReadOptions.Notation(
                        null,
                        notation.encoding(),
                        notation.decimal(),
                        notation.dateOrder(),
                        kept.apply(notation.missing()),
                        notation.blankIsNo().stream().filter(present).map(own).toList()),
                new ReadOptions.Assay(
                        assay.belowLimit(),
                        kept.apply(assay.lowerLimit()),
                        kept.apply(assay.upperLimit()),
                        assay.log10(),
                        assay.isLog10()));
    }
}
