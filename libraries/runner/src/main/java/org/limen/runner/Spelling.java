package org.limen.runner;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.limen.core.message.Sentence;
import org.limen.v1.AnalysisResult;
import org.limen.v1.Notice;

/** How a front writes the names of options in messages. */
public enum Spelling {
    /** As {@code --risk-target}. */
    FLAGS,
    /** As the packages' {@code `risk_target`}. */
    ARGUMENTS,
    /** As a plan file's {@code `risk-target`}. */
    KEYS;

    public String of(Option option) {
        return this == FLAGS ? "--" + option.key() : "`" + (this == KEYS ? option.key() : option.argument()) + "`";
    }

    /** A {@link Sentence} as people read it. */
    public String sentence(String marked) {
        return respell(Sentence.plain(marked), Sentence.fields(marked));
    }

    /** Puts this spelling in the place of the {@code fields} that a message is known to name. */
    public String respell(String message, List<String> fields) {
        String spelled = message;
        // The longest first, since one field's path may begin another's.
        for (String field : fields.stream()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList()) {
            spelled = field.isEmpty() ? spelled : spelled.replace(field, field(field));
        }
        return spelled;
    }

    public Notice respell(Notice notice) {
        return notice.toBuilder()
                .setMessage(respell(notice.getMessage(), notice.getOptionsList()))
                .clearOptions()
                .addAllOptions(notice.getOptionsList().stream().map(this::field).toList())
                .build();
    }

    /** Its notices, and the doubts that repeat them. */
    AnalysisResult respell(AnalysisResult result) {
        Map<String, String> messages = new HashMap<>();
        AnalysisResult.Builder spelled = result.toBuilder().clearNotices();
        for (Notice notice : result.getNoticesList()) {
            Notice own = respell(notice);
            messages.put(notice.getMessage(), own.getMessage());
            spelled.addNotices(own);
        }
        spelled.getSamplesBuilderList()
                .forEach(sample -> sample.getDoubtsBuilderList()
                        .forEach(doubt ->
                                doubt.setMessage(messages.getOrDefault(doubt.getMessage(), doubt.getMessage()))));
        return spelled.build();
    }

    private String field(String path) {
        return Option.ofField(path).map(this::of).orElse(path);
    }
}
