package org.limen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;

class ExportTest {
    private static final String OPTIONS =
            "--marker titer --log10 --outcome infection --reference arm=placebo --thresholds 30,100 --estimator unadjusted";

    @TempDir
    Path folder;

    private Run run(Object... more) {
        return Run.analyze(
                Run.EXAMPLE,
                OPTIONS,
                Stream.concat(Stream.of("--out", folder), Stream.of(more)).toArray());
    }

    @Test
    void thePdfHasItsTextAndFontAndLooksLikeThePng() throws IOException {
        run("--export", "pdf,png", "--label", "titer=IFN-γ (µg)").succeeded();
        BufferedImage png = ImageIO.read(folder.resolve("figure-1-risk.png").toFile());

        assertThat(png.getWidth()).isEqualTo(Math.round(170 / 25.4 * 300));
        try (PDDocument pdf = Loader.loadPDF(folder.resolve("figure-1-risk.pdf").toFile())) {
            PDPage page = pdf.getPage(0);
            assertThat(new PDFTextStripper().getText(pdf)).contains("Threshold of IFN-γ", "Reference arm");
            assertThat(page.getResources().getXObjectNames()).isEmpty();
            assertThat(page.getResources().getFont(COSName.getPDFName("F1")).isEmbedded())
                    .isTrue();
            BufferedImage rendered = new PDFRenderer(pdf).renderImageWithDPI(0, 300);
            int width = rendered.getWidth();
            assertThat(IntStream.range(0, width * rendered.getHeight())
                            .map(k -> Math.abs((png.getRGB(k % width, k / width) & 255)
                                    - (rendered.getRGB(k % width, k / width) & 255)))
                            .average()
                            .orElseThrow())
                    .isLessThan(2);
        }
    }

    @Test
    void theWordDocumentHasEveryFigureAndKeepsLabelsAsText() throws Exception {
        run("--export", "docx", "--label", "titer=" + ResultFolderTest.HOSTILE + "\u0001")
                .succeeded();

        try (ZipFile word = new ZipFile(folder.resolve("report.docx").toFile())) {
            for (String part : word.stream()
                    .map(ZipEntry::getName)
                    .filter(name -> !name.endsWith(".png"))
                    .toList()) {
                assertThat(parse(word, part).getDocumentElement().hasChildNodes())
                        .isTrue();
            }
            Document document = parse(word, "word/document.xml");
            assertThat(document.getDocumentElement().getTextContent().replace("\n", ""))
                    .contains(
                            ResultFolderTest.HOSTILE,
                            "Table 1. Unadjusted",
                            "Figure 2. Efficacy",
                            "Analyses used Limen");
            assertThat(document.getElementsByTagName("w:drawing").getLength()).isEqualTo(2);
            assertThat(word.getEntry("word/media/figure2.png")).isNotNull();
        }
    }

    @Test
    void anEarlierExportIsKeptWithAWarning() throws IOException {
        Files.writeString(folder.resolve("report.docx"), "edited by hand");

        assertThat(run().err()).contains("'report.docx'", "--export");
        assertThat(folder.resolve("report.docx")).hasContent("edited by hand");
    }

    @Test
    void charactersThatTheFontLacksAreNamed() {
        assertThat(run("--export", "pdf", "--label", "titer=抗体").err()).contains("抗 体", "boxes");
    }

    @Test
    void anExportNeedsAFolderAndAKnownFormat() {
        Run.analyze(Run.EXAMPLE, OPTIONS + " --export pdf").refused("--export", "--out");
        run("--export", "tiff").refused("'tiff'", "pdf, png, docx");
    }

    private static Document parse(ZipFile word, String part) throws Exception {
        return DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(word.getInputStream(word.getEntry(part)));
    }
}
