package org.limen.report.figure;

import java.awt.AlphaComposite;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** A figure as a picture of 300 dots an inch. Its letters are drawn as shapes, so Java's own fonts are never needed. */
public final class Png extends PathCanvas {
    private static final int DOTS_AN_INCH = 300;

    private Graphics2D graphics;

    private Png(Typeface typeface, Graphics2D graphics) {
        super(typeface);
        this.graphics = graphics;
    }

    public static void write(Figure figure, OutputStream out) throws IOException {
        try (Typeface typeface = new Typeface()) {
            encode(image(figure, typeface), out);
        }
    }

    private static BufferedImage image(Figure figure, Typeface typeface) {
        double scale = DOTS_AN_INCH / 72.0;
        BufferedImage image = new BufferedImage(
                (int) Math.round(figure.wide() * scale),
                (int) Math.round(figure.tall() * scale),
                BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = image.createGraphics();
        graphics.fillRect(0, 0, image.getWidth(), image.getHeight());
        graphics.scale(scale, scale);
        graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        figure.draw(new Png(typeface, graphics));
        return image;
    }

    @Override
    public void clipped(double x, double y, double width, double height, Runnable drawing) {
        Graphics2D whole = graphics;
        graphics = (Graphics2D) whole.create();
        graphics.clip(new Rectangle2D.Double(x, y, width, height));
        drawing.run();
        graphics = whole;
    }

    @Override
    void fill(Path2D path, Color color, double opacity) {
        graphics.setComposite(AlphaComposite.SrcOver.derive((float) opacity));
        graphics.setColor(color);
        graphics.fill(path);
    }

    @Override
    void stroke(Path2D path, Color color, double width, float[] dashes) {
        graphics.setComposite(AlphaComposite.SrcOver);
        graphics.setColor(color);
        graphics.setStroke(new BasicStroke(
                (float) width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes.length == 0 ? null : dashes, 0));
        graphics.draw(path);
    }

    @Override
    void set(String text, AffineTransform place, boolean bold) throws IOException {
        Path2D letters = typeface.outline(text);
        letters.transform(place);
        fill(letters, Color.decode(INK), 1);
        if (bold) {
            stroke(letters, Color.decode(INK), BOLDNESS, new float[0]);
        }
    }

    /** With its resolution, from which other programs take its size. */
    private static void encode(BufferedImage image, OutputStream out) throws IOException {
        ImageWriter writer = ImageIO.getImageWritersByFormatName("png").next();
        IIOMetadata metadata = writer.getDefaultImageMetadata(ImageTypeSpecifier.createFromRenderedImage(image), null);
        IIOMetadataNode resolution = new IIOMetadataNode("pHYs");
        String dotsAMetre = Long.toString(Math.round(DOTS_AN_INCH / 0.0254));
        resolution.setAttribute("pixelsPerUnitXAxis", dotsAMetre);
        resolution.setAttribute("pixelsPerUnitYAxis", dotsAMetre);
        resolution.setAttribute("unitSpecifier", "meter");
        IIOMetadataNode root = new IIOMetadataNode(metadata.getNativeMetadataFormatName());
        root.appendChild(resolution);
        metadata.mergeTree(root.getNodeName(), root);
        try (MemoryCacheImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
            writer.setOutput(stream);
            writer.write(new IIOImage(image, null, metadata));
        } finally {
            writer.dispose();
        }
    }
}
