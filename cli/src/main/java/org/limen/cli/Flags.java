package org.limen.cli;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.limen.runner.Arguments;
import org.limen.runner.Option;
import org.limen.runner.Spelling;
import org.limen.runner.command.Command;
import org.limen.runner.command.Terminal;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Gives a command its flags, from the catalogue. */
final class Flags implements Callable<Integer> {
    private static final List<Option.Topic> TOPICS = List.of(Option.Topic.values());

    private final Command command;
    private final Terminal terminal;
    private final CommandSpec spec;

    private Flags(Command command, Terminal terminal) {
        this.command = command;
        this.terminal = terminal;
        spec = CommandSpec.wrapWithoutInspection(this);
    }

    static CommandSpec of(Command command, Terminal terminal) {
        CommandSpec spec = new Flags(command, terminal).spec;
        spec.usageMessage()
                .header(command.summary())
                .description("")
                .synopsisHeading(
                        command.example().isEmpty()
                                ? "%nUsage: "
                                : "%nExample:%n  " + command.example() + "%n%nUsage: ");
        command.operand()
                .ifPresent(operand -> spec.addPositional(PositionalParamSpec.builder()
                        .paramLabel(operand.placeholder())
                        .description(operand.help())
                        .type(String.class)
                        .arity(operand.required() ? "1" : "0..1")
                        .required(operand.required())
                        .build()));
        add(spec, command.options(), command::help);
        return spec;
    }

    static void add(CommandSpec spec, List<Option> options, Function<Option, String> help) {
        for (Option option : options) {
            if (option != Option.TOKEN) {
                OptionSpec.Builder flag = OptionSpec.builder(Spelling.FLAGS.of(option))
                        .order(TOPICS.indexOf(option.topic))
                        .description(Spelling.FLAGS.sentence(help.apply(option)))
                        .hideParamSyntax(true);
                if (option.isSwitch()) {
                    flag.type(boolean.class);
                } else {
                    flag.paramLabel(option.placeholder
                                    + (option.isList() && !option.isRange() ? "[," + option.placeholder + "...]" : ""))
                            .arity("1")
                            .type(option.isRepeatable() ? String[].class : String.class);
                }
                spec.addOption(flag.build());
            }
        }
    }

    /** The catalogue's options among those that were typed. */
    static Arguments typed(String operand, CommandLine.ParseResult parsed) {
        Map<Option, List<String>> options = new LinkedHashMap<>();
        for (OptionSpec flag : parsed.matchedOptionsSet()) {
            Option.withKey(flag.longestName().substring(2))
                    .ifPresent(option -> options.put(
                            option,
                            option.isSwitch()
                                    ? List.of(String.valueOf(flag.<Boolean>getValue()))
                                    : List.copyOf(flag.originalStringValues())));
        }
        return new Arguments(operand, options);
    }

    /** Lists options under their topics. Picocli's own argument groups would change how they are parsed. */
    static void listByTopic(CommandLine command) {
        command.getSubcommands().values().forEach(Flags::listByTopic);
        command.getHelpSectionMap().put(CommandLine.Model.UsageMessageSpec.SECTION_KEY_OPTION_LIST, help -> {
            StringBuilder page = new StringBuilder();
            help.commandSpec().options().stream()
                    .collect(Collectors.groupingBy(OptionSpec::order, TreeMap::new, Collectors.toList()))
                    .forEach((topic, options) -> page.append(
                                    topic < 0
                                            ? ""
                                            : help.createHeading(
                                                    "%n%s:%n", TOPICS.get(topic).heading()))
                            .append(help.optionListExcludingGroups(options)));
            return page.toString();
        });
    }

    @Override
    public Integer call() throws IOException {
        CommandLine.ParseResult parsed = spec.commandLine().getParseResult();
        command.run(terminal, typed(parsed.matchedPositionalValue(0, ""), parsed));
        return 0;
    }
}
