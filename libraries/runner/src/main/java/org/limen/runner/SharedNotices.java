package org.limen.runner;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limen.core.message.Text;
import org.limen.v1.Notice;

/** Says once what holds for several markers. */
public final class SharedNotices {
    /** A number that is not part of a quoted name. */
    private static final Pattern FIGURE = Pattern.compile("(?<![\\p{L}\\d])('[^']*')|-?\\d[\\d,.]*(?:E-?\\d+)?");

    private static final String ANY_MARKER = "'\0'";
    private static final int MOST_NAMED = 8;

    /** @param sentence its message, with the marker's name left out */
    private record About(Notice notice, String marker, String sentence) {}

    private SharedNotices() {}

    /** In their order. Notices are taken together if they have one code, and differ only in the marker and in their figures. */
    public static List<Notice> merged(List<Notice> notices, List<String> markers) {
        Map<List<String>, List<About>> kinds = new LinkedHashMap<>();
        for (Notice notice : notices) {
            List<String> named = markers.stream()
                    .filter(marker -> notice.getMessage().contains(Text.quote(marker)))
                    .toList();
            String marker = named.size() == 1 ? named.get(0) : "";
            String sentence = marker.isEmpty()
                    ? notice.getMessage()
                    : notice.getMessage().replace(Text.quote(marker), ANY_MARKER);
            // Dropping each word's last s makes "1 case" and "2 cases" alike.
            kinds.computeIfAbsent(
                            List.of(
                                    notice.getCode(),
                                    FIGURE.matcher(sentence).replaceAll("$1").replace("s ", " ")),
                            key -> new ArrayList<>())
                    .add(new About(notice, marker, sentence));
        }
        return kinds.values().stream().flatMap(SharedNotices::once).toList();
    }

    private static Stream<Notice> once(List<About> alike) {
        List<String> others = alike.stream()
                .map(About::marker)
                .distinct()
                .skip(1)
                .map(Text::quote)
                .toList();
        if (others.isEmpty()) {
            return alike.stream().map(About::notice);
        }
        Notice first = alike.get(0).notice;
        return Stream.of(first.toBuilder()
                .setMessage(first.getMessage() + " This holds for "
                        + others.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
                        + (others.size() > MOST_NAMED ? " and " + (others.size() - MOST_NAMED) + " more markers" : "")
                        + " too"
                        + (alike.stream().map(About::sentence).distinct().count() > 1
                                ? ", with the figures in `notices`."
                                : "."))
                .build());
    }
}
