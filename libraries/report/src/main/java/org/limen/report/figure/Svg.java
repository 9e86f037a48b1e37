package org.limen.report.figure;

import com.google.common.xml.XmlEscapers;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.limen.core.message.Text;
import org.limen.report.figure.Chart.Style;

/** An SVG document under construction, measured in points. It has no ids, so that many can share a page. */
final class Svg {
    static final double FONT = 8.5;
    static final double POINTS_A_MILLIMETRE = 72 / 25.4;
    static final String INK = "#1a1a1a";

    private final StringBuilder out = new StringBuilder();

    Svg(double width, double height) {
        out.append("<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"" + number(width / POINTS_A_MILLIMETRE)
                + "mm\" height=\""
                + number(height / POINTS_A_MILLIMETRE) + "mm\" viewBox=\"0 0 " + number(width) + " " + number(height)
                + "\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"" + FONT + "\">\n");
        rectangle(0, 0, width, height, "#ffffff", 1);
    }

    /** About how wide Helvetica sets it. */
    static double width(String text) {
        return FONT
                * text.chars()
                        .mapToDouble(c -> " .,:;'()ijltfrI".indexOf(c) >= 0
                                ? 0.3
                                : c > 0x2E80 || "mwMW%@".indexOf(c) >= 0 ? 0.92 : Character.isUpperCase(c) ? 0.7 : 0.56)
                        .sum();
    }

    /** One or two lines that fit; what does not is cut. */
    static List<String> wrap(String text, double room) {
        if (width(text) <= room) {
            return List.of(text);
        }
        int middle = IntStream.range(1, text.length())
                .filter(at -> text.charAt(at) == ' ')
                .boxed()
                .min(Comparator.comparingInt(at -> Math.abs(2 * at - text.length())))
                .orElse(text.offsetByCodePoints(0, text.codePointCount(0, text.length()) / 2));
        return List.of(
                fit(text.substring(0, middle), room), fit(text.substring(middle).strip(), room));
    }

    static String fit(String text, double room) {
        String cut = text.substring(0, Math.min(text.length(), 300));
        while (cut.length() > 1 && width(cut) > room) {
            cut = cut.substring(0, cut.length() - 2) + "…";
        }
        return cut;
    }

    /** {@code anchor} is start, middle or end; {@code y} is the middle of the line. */
    void text(double x, double y, String anchor, String text) {
        text("x=\"" + number(x) + "\" y=\"" + number(y + 0.35 * FONT) + "\" text-anchor=\"" + anchor + "\"", text);
    }

    void heading(double x, double y, String text) {
        text("x=\"" + number(x) + "\" y=\"" + number(y + 0.35 * FONT) + "\" font-weight=\"bold\"", text);
    }

    /** Reads upwards. */
    void turnedText(double x, double y, String anchor, String text) {
        text(
                "transform=\"translate(" + number(x + 0.35 * FONT) + " " + number(y) + ") rotate(-90)\" text-anchor=\""
                        + anchor + "\"",
                text);
    }

    void rectangle(double x, double y, double width, double height, String fill, double opacity) {
        out.append("<rect x=\"" + number(x) + "\" y=\"" + number(y) + "\" width=\"" + number(width) + "\" height=\""
                + number(height) + "\" fill=\"" + fill + "\" fill-opacity=\"" + number(opacity) + "\"/>\n");
    }

    /** Through the points x, y, x, y and so on. */
    void line(Style style, double... points) {
        out.append("<polyline points=\"" + points(points) + "\" fill=\"none\" stroke=\"" + style.color()
                + "\" stroke-width=\""
                + number(style.width()) + (style.dash().isEmpty() ? "" : "\" stroke-dasharray=\"" + style.dash())
                + "\" stroke-linejoin=\"round\"/>\n");
    }

    void area(String fill, double opacity, double... points) {
        out.append("<polygon points=\"" + points(points) + "\" fill=\"" + fill + "\" fill-opacity=\"" + number(opacity)
                + "\"/>\n");
    }

    void symbol(Style style, double x, double y, boolean filled) {
        String outline = switch (style.symbol()) {
            case CIRCLE -> "m-2,0a2,2 0 1 0 4,0a2,2 0 1 0-4,0";
            case SQUARE -> "m-1.6,-1.6h3.2v3.2h-3.2z";
            case TRIANGLE -> "m0,-2.3l2.2,3.8h-4.4z";
            case DIAMOND -> "m0,-2.3l2.3,2.3l-2.3,2.3l-2.3,-2.3z";
            case NONE -> "";
        };
        if (!outline.isEmpty()) {
            out.append("<path d=\"M" + points(x, y) + outline + "\" fill=\"" + (filled ? style.color() : "#ffffff")
                    + "\" stroke=\"" + style.color() + "\" stroke-width=\"0.8\"/>\n");
        }
    }

    /** What {@code drawing} adds is cut off outside the box. */
    void clipped(double x, double y, double width, double height, Runnable drawing) {
        out.append("<svg x=\"" + number(x) + "\" y=\"" + number(y) + "\" width=\"" + number(width) + "\" height=\""
                + number(height) + "\" viewBox=\"" + points(x, y) + " " + points(width, height) + "\">\n");
        drawing.run();
        out.append("</svg>\n");
    }

    String finish() {
        return out + "</svg>\n";
    }

    private void text(String attributes, String text) {
        out.append("<text " + attributes + " fill=\"" + INK + "\">"
                + XmlEscapers.xmlAttributeEscaper().escape(Text.printable(text)) + "</text>\n");
    }

    private static String points(double... coordinates) {
        return IntStream.range(0, coordinates.length / 2)
                .mapToObj(k -> number(coordinates[2 * k]) + "," + number(coordinates[2 * k + 1]))
                .collect(Collectors.joining(" "));
    }

    private static String number(double value) {
        return Text.number(Math.rint(100 * Math.max(-1e5, Math.min(1e5, value))) / 100);
    }
}
