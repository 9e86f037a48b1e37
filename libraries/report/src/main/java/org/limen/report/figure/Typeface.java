package org.limen.report.figure;

import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.io.IOException;
import java.io.InputStream;
import java.text.Normalizer;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.fontbox.ttf.CmapLookup;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.limen.core.message.Text;

/** Liberation Sans, from PDFBox's own jar. It is read directly, because a headless Java may have no fonts, nor the means to load any. */
public final class Typeface implements AutoCloseable {
    private static final String FILE = "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";

    /** It lacks two signs of the exponents on an axis, but has others that look the same. */
    private static final Map<Integer, Integer> ALIKE = Map.of((int) '⁰', (int) '°', (int) '⁻', (int) 'ˉ');

    final TrueTypeFont font;
    private final CmapLookup glyphs;

    public Typeface() throws IOException {
        // All drawing starts here. With DISPLAY set, even a colour would load Java's window system, which a server may
        // lack.
        System.getProperties().putIfAbsent("java.awt.headless", "true");
        try (InputStream file = Objects.requireNonNull(PDDocument.class.getResourceAsStream(FILE), FILE)) {
            font = new TTFParser().parse(new RandomAccessReadBuffer(file));
        }
        glyphs = font.getUnicodeCmapLookup();
    }

    /** The characters of a figure that would be drawn as boxes, each once. */
    public IntStream lacking(Figure figure) {
        return composed(figure.svg())
                .filter(c -> c != '\n' && glyphs.getGlyphId(c) == 0)
                .distinct();
    }

    /** With a box for each character that it lacks. */
    String settable(String text) {
        return composed(Text.printable(text))
                .map(c -> glyphs.getGlyphId(c) == 0 ? '□' : c)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
    }

    /** Of settable text, in points. */
    double width(String text) throws IOException {
        double units = 0;
        for (int c : text.codePoints().toArray()) {
            units += font.getAdvanceWidth(glyphs.getGlyphId(c));
        }
        return units * Type.SIZE / font.getUnitsPerEm();
    }

    /** The letters of settable text, from the start of their baseline, with y running down. */
    Path2D outline(String text) throws IOException {
        Path2D letters = new Path2D.Double();
        double scale = Type.SIZE / font.getUnitsPerEm();
        double x = 0;
        for (int c : text.codePoints().toArray()) {
            int glyph = glyphs.getGlyphId(c);
            letters.append(
                    font.getGlyph()
                            .getGlyph(glyph)
                            .getPath()
                            .getPathIterator(new AffineTransform(scale, 0, 0, -scale, x, 0)),
                    false);
            x += scale * font.getAdvanceWidth(glyph);
        }
        return letters;
    }

    @Override
    public void close() throws IOException {
        font.close();
    }

    private static IntStream composed(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC).codePoints().map(c -> ALIKE.getOrDefault(c, c));
    }
}
