package org.limen.files.format;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** A part of a workbook, read element by element. It takes no entities and no document types from the file. */
final class Xml implements Closeable {
    /** The parser keeps a tag, a comment or a run of text whole, and each open element. */
    private static final int LONGEST_PIECE = 1 << 20;

    private static final int DEEPEST = 100;

    private final InputStream in;
    private final XMLStreamReader reader;
    private long sinceElement;

    Xml(InputStream bytes, Allowance allowance) throws IOException {
        in = new FilterInputStream(bytes) {
            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                allowance.checkTime();
                if (sinceElement > LONGEST_PIECE) {
                    throw FileLimits.exceeded("a cell or a tag in it has over " + (LONGEST_PIECE >> 20) + " MiB");
                }
                int count = super.read(buffer, offset, length);
                sinceElement += count;
                return count;
            }
        };
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty("jdk.xml.maxElementDepth", DEEPEST);
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try {
            // Given bytes, the parser would print its own complaint about a bad one.
            BufferedInputStream marked = new BufferedInputStream(in);
            Charset charset = Objects.requireNonNullElse(TextDecoder.marked(marked), StandardCharsets.UTF_8);
            reader = factory.createXMLStreamReader(new InputStreamReader(marked, charset));
        } catch (XMLStreamException e) {
            throw new IOException(e);
        }
    }

    /** Moves to the next element and returns its name; null at the end of {@code parent}, or of the part. */
    @Nullable
    String nextIn(String parent) throws IOException {
        try {
            while (reader.hasNext()) {
                int event = reader.next();
                if (event == XMLStreamConstants.START_ELEMENT) {
                    sinceElement = 0;
                    return reader.getLocalName();
                }
                if (event == XMLStreamConstants.END_ELEMENT
                        && reader.getLocalName().equals(parent)) {
                    break;
                }
            }
            return null;
        } catch (XMLStreamException e) {
            throw new IOException(e);
        }
    }

    /** Empty if the element lacks it. */
    String attribute(String name) {
        return Objects.requireNonNullElse(reader.getAttributeValue(null, name), "");
    }

    String text() throws IOException {
        try {
            return reader.getElementText();
        } catch (XMLStreamException e) {
            throw new IOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
