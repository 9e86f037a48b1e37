package org.limen.cli;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** Lists a command's options under headings. An option names its heading as its {@code order}. */
final class HelpPage {
    static final int DATA = 0;
    static final int QUESTION = 1;
    static final int SAMPLING = 2;
    static final int FITTING = 3;
    static final int OUTPUT = 4;
    static final int FIGURES = 5;
    static final int SERVER = 6;

    private static final List<String> HEADINGS =
            List.of("Data", "Question", "Sampling", "Fitting", "Output", "Figures", "Server");

    private HelpPage() {}

    /** Picocli's own argument groups would change how options are parsed, so only the listing is replaced. */
    static void group(CommandLine command) {
        command.getHelpSectionMap().put(CommandLine.Model.UsageMessageSpec.SECTION_KEY_OPTION_LIST, help -> {
            Map<Integer, List<OptionSpec>> groups = help.commandSpec().options().stream()
                    .collect(Collectors.groupingBy(OptionSpec::order, TreeMap::new, Collectors.toList()));
            StringBuilder page = new StringBuilder();
            groups.forEach(
                    (group, options) -> page.append(group < 0 ? "" : help.createHeading("%n%s:%n", HEADINGS.get(group)))
                            .append(help.optionListExcludingGroups(options)));
            return page.toString();
        });
    }
}
