package org.limen.files.format;

import com.google.common.base.CharMatcher;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** What the sheets of an .xlsx file share: their list, the strings, and how numbers are shown. */
final class Workbook implements Closeable {
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");
    /** In a number format, the parts that are not codes: quoted text, escapes, colours and locales. */
    private static final Pattern LITERAL = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+\\])[^\\]]*\\]|general");

    private static final Pattern SIGNED = Pattern.compile("[\"\\\\]?([<>≤≥])[^;]*");

    final List<Sheet> sheets = new ArrayList<>();
    final List<String> strings = new ArrayList<>();
    LocalDate dayZero = LocalDate.of(1899, 12, 30);
    /** The program that wrote the file left its formulas for a spreadsheet to calculate. */
    boolean awaitsCalculation;

    private final ZipFile zip;
    private final Allowance allowance;
    private final List<Style> styles = new ArrayList<>();

    record Sheet(String name, String part, boolean hidden) {}

    /** {@code sign} is the &lt; or &gt; that a laboratory's number format puts before the value; empty for none. */
    record Style(Cell.Shown shown, String sign) {}

    private record Link(String type, String part) {}

    private Workbook(ZipFile zip, Allowance allowance) {
        this.allowance = allowance;
        this.zip = zip;
    }

    static Workbook open(Path file, Allowance allowance) throws IOException {
        Workbook book = new Workbook(new ZipFile(file.toFile()), allowance);
        try {
            book.checkSize(Files.size(file));
            book.load();
            return book;
        } catch (IOException | RuntimeException e) {
            book.close();
            throw e;
        }
    }

    Xml part(String name) throws IOException {
        ZipEntry entry = entry(name).orElseThrow(() -> new IOException(name));
        return new Xml(zip.getInputStream(entry), allowance);
    }

    Style style(String style) {
        int index = style.isEmpty() ? 0 : Integer.parseInt(style);
        return index < styles.size() ? styles.get(index) : new Style(Cell.Shown.NUMBER, "");
    }

    /** The runs of a string, without its reading aids. */
    static String richText(Xml xml, String element) throws IOException {
        StringBuilder text = new StringBuilder();
        for (String name = xml.nextIn(element); name != null; name = xml.nextIn(element)) {
            if (name.equals("t")) {
                text.append(xml.text());
            }
            while (name.equals("rPh") && xml.nextIn("rPh") != null) {
                // Passes over the element.
            }
        }
        return unescape(text.toString());
    }

    static String unescape(String text) {
        return text.contains("_x")
                ? ESCAPE.matcher(text)
                        .replaceAll(match ->
                                Matcher.quoteReplacement(String.valueOf((char) Integer.parseInt(match.group(1), 16))))
                : text;
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }

    private void load() throws IOException {
        String main = links("").values().stream()
                .filter(link -> link.type().equals("officeDocument"))
                .map(Link::part)
                .findFirst()
                .orElse("xl/workbook.xml");
        if (entry(main).isEmpty() || !main.endsWith(".xml")) {
            throw FileLimits.unreadable(
                    "the file is a zip archive, but not an .xlsx workbook; unpack it, or save it as .xlsx or CSV");
        }
        Map<String, Link> links = links(main);
        try (Xml xml = part(main)) {
            for (String name = xml.nextIn(""); name != null; name = xml.nextIn("")) {
                Link link = links.get(xml.attribute("id"));
                if (name.equals("sheet") && link != null && link.type().equals("worksheet")) {
                    sheets.add(new Sheet(
                            xml.attribute("name"),
                            link.part(),
                            xml.attribute("state").endsWith("idden")));
                }
                dayZero = xml.attribute("date1904").matches("1|true") ? LocalDate.of(1904, 1, 1) : dayZero;
                awaitsCalculation |= xml.attribute("fullCalcOnLoad").matches("1|true");
            }
        }
        for (Link link : links.values()) {
            if (link.type().equals("sharedStrings") && entry(link.part()).isPresent()) {
                loadStrings(link.part());
            } else if (link.type().equals("styles") && entry(link.part()).isPresent()) {
                loadStyles(link.part());
            }
        }
    }

    private void loadStrings(String part) throws IOException {
        long bytes = 0;
        try (Xml xml = part(part)) {
            for (String name = xml.nextIn(""); name != null; name = xml.nextIn("")) {
                if (name.equals("si")) {
                    strings.add(richText(xml, "si"));
                    bytes += 48 + strings.get(strings.size() - 1).length();
                }
                allowance.checkText(bytes);
            }
        }
    }

    private void loadStyles(String part) throws IOException {
        Map<String, String> custom = new HashMap<>();
        try (Xml xml = part(part)) {
            for (String name = xml.nextIn(""); name != null; name = xml.nextIn("")) {
                if (name.equals("numFmt")) {
                    custom.putIfAbsent(xml.attribute("numFmtId"), xml.attribute("formatCode"));
                }
                for (String inner = name.equals("cellXfs") ? xml.nextIn(name) : null;
                        inner != null;
                        inner = xml.nextIn(name)) {
                    if (inner.equals("xf")) {
                        Matcher sign = SIGNED.matcher(custom.getOrDefault(xml.attribute("numFmtId"), ""));
                        styles.add(new Style(
                                shown(xml.attribute("numFmtId"), custom), sign.matches() ? sign.group(1) : ""));
                    }
                }
            }
        }
    }

    private static Cell.Shown shown(String format, Map<String, String> custom) {
        String codes = custom.containsKey(format)
                ? LITERAL.matcher(custom.get(format).toLowerCase(Locale.ROOT)).replaceAll("")
                : format.matches("1[4-7]|2[27-9]|3[016]|5[0-8]")
                        ? "d"
                        : format.matches("1[89]|2[01]|3[2-5]|4[5-7]") ? "h" : "";
        return CharMatcher.anyOf("dy").matchesAnyOf(codes)
                ? Cell.Shown.DATE
                : CharMatcher.anyOf("hs").matchesAnyOf(codes) ? Cell.Shown.TIME : Cell.Shown.NUMBER;
    }

    /** The parts that a part refers to, by id. */
    private Map<String, Link> links(String part) throws IOException {
        String folder = part.substring(0, part.lastIndexOf('/') + 1);
        String list = folder + "_rels/" + part.substring(folder.length()) + ".rels";
        Map<String, Link> links = new LinkedHashMap<>();
        if (entry(list).isPresent()) {
            try (Xml xml = part(list)) {
                while (xml.nextIn("") != null) {
                    String type = xml.attribute("Type");
                    String target = xml.attribute("Target");
                    links.put(
                            xml.attribute("Id"),
                            new Link(
                                    type.substring(type.lastIndexOf('/') + 1),
                                    com.google.common.io.Files.simplifyPath(
                                            target.startsWith("/") ? target.substring(1) : folder + target)));
                }
            }
        }
        return links;
    }

    private Optional<? extends ZipEntry> entry(String name) {
        return zip.stream()
                .filter(entry -> entry.getName().replace('\\', '/').equalsIgnoreCase(name))
                .findFirst();
    }

    /** Unpacks everything once, since the sizes that an archive declares can lie. */
    private void checkSize(long packed) throws IOException {
        byte[] buffer = new byte[1 << 16];
        long total = 0;
        for (ZipEntry entry : zip.stream().toList()) {
            try (InputStream in = zip.getInputStream(entry)) {
                for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
                    total += read;
                    allowance.checkUnpacked(total, packed);
                }
            }
        }
    }
}
