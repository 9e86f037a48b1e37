package org.limen.report.figure;

import com.google.common.xml.XmlEscapers;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.limen.core.message.Text;
import org.limen.report.figure.Canvas.Anchor;
import org.limen.report.figure.Canvas.Setting;
import org.limen.report.figure.Chart.Style;

/** An SVG document under construction, measured in points. It has no ids, so that many can share a page. */
final class Svg implements Canvas {
    private final StringBuilder out = new StringBuilder();

    Svg(double width, double height) {
        out.append("<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"" + number(width / POINTS_A_MILLIMETRE)
                + "mm\" height=\""
                + number(height / POINTS_A_MILLIMETRE) + "mm\" viewBox=\"0 0 " + number(width) + " " + number(height)
                + "\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"" + Type.SIZE + "\">\n");
    }

    @Override
    public void text(double x, double y, Anchor anchor, Setting setting, String text) {
        out.append("<text "
                + (setting == Setting.TURNED
                        ? "transform=\"translate(" + number(x + Type.DROP) + " " + number(y) + ") rotate(-90)\""
                        : "x=\"" + number(x) + "\" y=\"" + number(y + Type.DROP) + "\"")
                + " text-anchor=\"" + anchor.name().toLowerCase(Locale.ROOT)
                + (setting == Setting.BOLD ? "\" font-weight=\"bold" : "")
                + "\" fill=\"" + INK + "\">" + XmlEscapers.xmlAttributeEscaper().escape(Text.printable(text))
                + "</text>\n");
    }

    @Override
    public void rectangle(double x, double y, double width, double height, String fill, double opacity) {
        out.append("<rect x=\"" + number(x) + "\" y=\"" + number(y) + "\" width=\"" + number(width) + "\" height=\""
                + number(height) + "\" fill=\"" + fill + "\" fill-opacity=\"" + number(opacity) + "\"/>\n");
    }

    @Override
    public void line(Style style, double... points) {
        out.append("<polyline points=\"" + points(points) + "\" fill=\"none\" stroke=\"" + style.color()
                + "\" stroke-width=\""
                + number(style.width()) + (style.dash().isEmpty() ? "" : "\" stroke-dasharray=\"" + style.dash())
                + "\" stroke-linejoin=\"round\"/>\n");
    }

    @Override
    public void area(String fill, double opacity, double... points) {
        out.append("<polygon points=\"" + points(points) + "\" fill=\"" + fill + "\" fill-opacity=\"" + number(opacity)
                + "\"/>\n");
    }

    @Override
    public void symbol(Style style, double x, double y, boolean filled) {
        double[] corners = style.symbol().corners(x, y);
        if (style.symbol() != Chart.Symbol.NONE) {
            String radius = number(Chart.Symbol.RADIUS);
            out.append((corners.length == 0
                            ? "<circle cx=\"" + number(x) + "\" cy=\"" + number(y) + "\" r=\"" + radius
                            : "<path d=\"M" + points(corners) + "z")
                    + "\" fill=\"" + (filled ? style.color() : "#ffffff") + "\" stroke=\"" + style.color()
                    + "\" stroke-width=\"" + Chart.Symbol.OUTLINE + "\"/>\n");
        }
    }

    @Override
    public void clipped(double x, double y, double width, double height, Runnable drawing) {
        out.append("<svg x=\"" + number(x) + "\" y=\"" + number(y) + "\" width=\"" + number(width) + "\" height=\""
                + number(height) + "\" viewBox=\"" + points(x, y) + " " + points(width, height) + "\">\n");
        drawing.run();
        out.append("</svg>\n");
    }

    String finish() {
        return out + "</svg>\n";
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
