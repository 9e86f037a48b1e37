package org.limen.report.figure;

import java.awt.Color;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.awt.geom.PathIterator;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;
import org.apache.pdfbox.pdfwriter.compress.CompressParameters;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.pdmodel.graphics.state.PDExtendedGraphicsState;
import org.apache.pdfbox.pdmodel.graphics.state.RenderingMode;
import org.apache.pdfbox.util.Matrix;

/** A figure as one page of vector graphics, whose text stays text, with its font embedded. */
public final class Pdf extends PathCanvas {
    private static final int ROUND_JOINS = 1;

    private final PDPageContentStream page;
    private final PDType0Font font;
    private final Map<Double, PDExtendedGraphicsState> opacities = new HashMap<>();

    private Pdf(Typeface typeface, PDPageContentStream page, PDType0Font font) {
        super(typeface);
        this.page = page;
        this.font = font;
    }

    public static void write(Figure figure, OutputStream out) throws IOException {
        try (Typeface typeface = new Typeface();
                PDDocument document = new PDDocument()) {
            PDPage sheet = new PDPage(new PDRectangle((float) figure.wide(), (float) figure.tall()));
            document.addPage(sheet);
            // By default the id comes from the clock, and the same result would give other bytes.
            document.setDocumentId(0L);
            document.getDocumentInformation().setTitle(figure.caption());
            // Ligatures would make the text harder to search and to edit.
            typeface.font.setEnableGsub(false);
            try (PDPageContentStream page = new PDPageContentStream(document, sheet)) {
                page.transform(new Matrix(1, 0, 0, -1, 0, (float) figure.tall()));
                page.setLineJoinStyle(ROUND_JOINS);
                figure.draw(new Pdf(typeface, page, PDType0Font.load(document, typeface.font, true)));
            }
            document.save(out, CompressParameters.NO_COMPRESSION);
        }
    }

    @Override
    public void clipped(double x, double y, double width, double height, Runnable drawing) {
        unchecked(() -> {
            page.saveGraphicsState();
            page.addRect((float) x, (float) y, (float) width, (float) height);
            page.clip();
            drawing.run();
            page.restoreGraphicsState();
        });
    }

    @Override
    void fill(Path2D path, Color color, double opacity) throws IOException {
        page.saveGraphicsState();
        if (opacity < 1) {
            page.setGraphicsStateParameters(opacities.computeIfAbsent(opacity, share -> {
                PDExtendedGraphicsState state = new PDExtendedGraphicsState();
                state.setNonStrokingAlphaConstant(share.floatValue());
                return state;
            }));
        }
        page.setNonStrokingColor(color);
        trace(path);
        page.fill();
        page.restoreGraphicsState();
    }

    @Override
    void stroke(Path2D path, Color color, double width, float[] dashes) throws IOException {
        pen(color, (float) width, dashes);
        trace(path);
        page.stroke();
    }

    @Override
    void set(String text, AffineTransform place, boolean bold) throws IOException {
        AffineTransform upright = new AffineTransform(place);
        upright.scale(1, -1);
        pen(Color.decode(INK), BOLDNESS, new float[0]);
        page.setNonStrokingColor(Color.decode(INK));
        page.beginText();
        page.setFont(font, (float) Type.SIZE);
        page.setRenderingMode(bold ? RenderingMode.FILL_STROKE : RenderingMode.FILL);
        page.setTextMatrix(new Matrix(upright));
        page.showText(text);
        page.endText();
    }

    private void pen(Color color, float width, float[] dashes) throws IOException {
        page.setStrokingColor(color);
        page.setLineWidth(width);
        page.setLineDashPattern(dashes, 0);
    }

    private void trace(Path2D path) throws IOException {
        float[] at = new float[6];
        for (PathIterator steps = path.getPathIterator(null); !steps.isDone(); steps.next()) {
            switch (steps.currentSegment(at)) {
                case PathIterator.SEG_MOVETO -> page.moveTo(at[0], at[1]);
                case PathIterator.SEG_CUBICTO -> page.curveTo(at[0], at[1], at[2], at[3], at[4], at[5]);
                case PathIterator.SEG_CLOSE -> page.closePath();
                default -> page.lineTo(at[0], at[1]);
            }
        }
    }
}
