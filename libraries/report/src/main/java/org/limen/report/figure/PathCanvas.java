package org.limen.report.figure;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Floats;
import java.awt.Color;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.limen.report.figure.Canvas.Anchor;
import org.limen.report.figure.Canvas.Setting;
import org.limen.report.figure.Chart.Style;

/** A canvas that needs only to fill and stroke paths, and to set a line of type. */
abstract class PathCanvas implements Canvas {
    /** The typeface has no bold, so bold letters are outlined with a line this wide. */
    static final float BOLDNESS = 0.3f;

    final Typeface typeface;

    PathCanvas(Typeface typeface) {
        this.typeface = typeface;
    }

    abstract void fill(Path2D path, Color color, double opacity) throws IOException;

    abstract void stroke(Path2D path, Color color, double width, float[] dashes) throws IOException;

    /** @param place takes the start of the text's baseline to the figure */
    abstract void set(String text, AffineTransform place, boolean bold) throws IOException;

    @Override
    public final void text(double x, double y, Anchor anchor, Setting setting, String text) {
        unchecked(() -> {
            String settable = typeface.settable(text);
            AffineTransform place = AffineTransform.getTranslateInstance(x, y);
            place.quadrantRotate(setting == Setting.TURNED ? -1 : 0);
            double before = switch (anchor) {
                case START -> 0;
                case MIDDLE -> 0.5;
                case END -> 1;
            };
            place.translate(-before * typeface.width(settable), Type.DROP);
            set(settable, place, setting == Setting.BOLD);
        });
    }

    @Override
    public final void rectangle(double x, double y, double width, double height, String fill, double opacity) {
        unchecked(() ->
                fill(new Path2D.Double(new Rectangle2D.Double(x, y, width, height)), Color.decode(fill), opacity));
    }

    @Override
    public final void line(Style style, double... points) {
        unchecked(() -> stroke(
                through(points, false),
                Color.decode(style.color()),
                style.width(),
                Floats.toArray(Doubles.asList(style.dashes()))));
    }

    @Override
    public final void area(String fill, double opacity, double... points) {
        unchecked(() -> fill(through(points, true), Color.decode(fill), opacity));
    }

    @Override
    public final void symbol(Style style, double x, double y, boolean filled) {
        if (style.symbol() == Chart.Symbol.NONE) {
            return;
        }
        double[] corners = style.symbol().corners(x, y);
        double radius = Chart.Symbol.RADIUS;
        Path2D outline = corners.length > 0
                ? through(corners, true)
                : new Path2D.Double(new Ellipse2D.Double(x - radius, y - radius, 2 * radius, 2 * radius));
        Color color = Color.decode(style.color());
        unchecked(() -> {
            fill(outline, filled ? color : Color.WHITE, 1);
            stroke(outline, color, Chart.Symbol.OUTLINE, new float[0]);
        });
    }

    /** A step that may fail to write. */
    interface Step {
        void take() throws IOException;
    }

    static void unchecked(Step step) {
        try {
            step.take();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Path2D through(double[] points, boolean closed) {
        Path2D path = new Path2D.Double();
        path.moveTo(points[0], points[1]);
        for (int k = 2; k < points.length; k += 2) {
            path.lineTo(points[k], points[k + 1]);
        }
        if (closed) {
            path.closePath();
        }
        return path;
    }
}
