package org.limen.gateway.files;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.limen.files.Inspection;
import org.limen.files.Source;
import org.limen.runner.Arguments;
import org.limen.runner.Option;
import org.limen.runner.ReadingRules;
import org.limen.runner.Spelling;
import org.limen.runner.Values;
import org.limen.support.Notices;
import org.limen.v1.Argument;
import org.limen.v1.InspectedFile;
import org.limen.v1.OptionInfo;
import org.limen.v1.Reading;

/** Files, plans and the catalogue of options, as messages. */
final class Descriptions {
    private Descriptions() {}

    static InspectedFile file(String name, Source source, Reading reading) {
        Inspection file = Inspection.of(source, ReadingRules.notation(reading));
        InspectedFile.Builder described = InspectedFile.newBuilder()
                .setName(name)
                .setAlias(source.alias())
                .setRows(file.rows());
        file.columns()
                .forEach(column -> described
                        .addColumnsBuilder()
                        .setName(column.name())
                        .setLabel(column.label())
                        .setType(column.type())
                        .setBlanks(column.blanks())
                        .setValues(column.values())
                        .addAllSuspicions(Lists.transform(column.suspicions(), Spelling.KEYS::sentence)));
        file.notices().forEach(notice -> described.addNotices(Spelling.KEYS.respell(Notices.write(notice))));
        return described.build();
    }

    static List<Argument> plan(Arguments plan) {
        List<Argument> keys = new ArrayList<>();
        if (!plan.file().isEmpty()) {
            keys.add(
                    Argument.newBuilder().setName("file").addValues(plan.file()).build());
        }
        plan.planned()
                .forEach((option, typed) -> keys.add(Argument.newBuilder()
                        .setName(option.key())
                        .addAllValues(Values.items(option, typed))
                        .build()));
        return keys;
    }

    static List<OptionInfo> options() {
        return Stream.of(Option.values())
                .filter(Option::isPlanned)
                .map(option -> OptionInfo.newBuilder()
                        .setKey(option.key())
                        .setTopic(option.topic.heading())
                        .setHelp(Spelling.KEYS.sentence(option.help))
                        .setPlaceholder(option.placeholder)
                        .setForm(
                                option.isSwitch()
                                        ? "switch"
                                        : option.isList() ? "list" : option.isRepeatable() ? "several" : "one")
                        .setUnit(option.unit.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                        .addAllChoices(Values.choices(option))
                        .build())
                .toList();
    }
}
