package org.limen.report;

import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.limen.core.message.Notice;
import org.limen.core.message.Text;
import org.limen.report.figure.Figure;
import org.limen.report.figure.Pdf;
import org.limen.report.figure.Png;
import org.limen.report.figure.Typeface;
import org.limen.v1.Export;
import org.limen.v1.ResultFile;

/** The files for a manuscript. */
public record Exports(List<Export> formats) {
    public static final Exports NONE = new Exports(List.of());

    private static final String WORD = "report.docx";
    static final Pattern NAMES =
            Pattern.compile(Pattern.quote(WORD) + "|" + Outline.FIGURE_FILES.pattern() + "\\.(pdf|png)");
    private static final int MOST_NAMED = 5;

    /** By name. {@code figures} are those of the result's report. */
    Map<String, FileContent> files(ResultFile file, Map<String, Figure> figures) {
        Map<String, FileContent> files = new LinkedHashMap<>();
        figures.forEach((name, figure) -> {
            if (formats.contains(Export.EXPORT_PDF)) {
                files.put(name + ".pdf", out -> Pdf.write(figure, out));
            }
            if (formats.contains(Export.EXPORT_PNG)) {
                files.put(name + ".png", out -> Png.write(figure, out));
            }
        });
        if (formats.contains(Export.EXPORT_DOCX)) {
            files.put(WORD, out -> WordDocument.write(file, out));
        }
        return files;
    }

    /** Present if some of the figures' characters come out as boxes. */
    public Optional<Notice> lackingCharacters(Collection<Figure> figures) throws IOException {
        if (formats.isEmpty()) {
            return Optional.empty();
        }
        try (Typeface typeface = new Typeface()) {
            return Optional.of(figures.stream()
                            .flatMapToInt(typeface::lacking)
                            .distinct()
                            .limit(MOST_NAMED)
                            .mapToObj(Character::toString)
                            .collect(Collectors.joining(" ")))
                    .filter(lacking -> !lacking.isEmpty())
                    .map(
                            lacking -> new Notice(
                                    "FONT_LACKS_CHARACTERS",
                                    "The exported figures' font lacks characters such as " + lacking
                                            + ", and shows boxes for them. Use the SVG figures, or give other names with {style.labels}."));
        }
    }

    /** Present if exports are among the files that a folder holds from {@code before}. They are not removed, since people edit such files. */
    public static Optional<Notice> leftOver(Set<String> before) {
        List<String> names =
                before.stream().filter(NAMES.asMatchPredicate()).sorted().toList();
        return names.stream()
                .findFirst()
                .map(first -> new Notice(
                        "EARLIER_EXPORTS",
                        "The folder still holds " + Text.count(names.size(), "exported file")
                                + " from before, such as " + Text.quote(first)
                                + ", which may show another result. Remove them, or replace them with {run.export}."));
    }
}
