package org.limen.files.format;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Notice;

/** Decodes text that was read byte for byte: as UTF-8 where it is valid, and otherwise as Windows-1252, saying so. */
record TextDecoder(@Nullable Charset declared, Consumer<Notice> notices) {
    String decode(String bytes) {
        int ascii = 0;
        while (ascii < bytes.length() && bytes.charAt(ascii) < 0x80) {
            ascii++;
        }
        if (ascii == bytes.length()) {
            return bytes;
        }
        byte[] raw = bytes.getBytes(StandardCharsets.ISO_8859_1);
        if (declared != null) {
            return new String(raw, declared);
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(raw))
                    .toString();
        } catch (CharacterCodingException e) {
            notices.accept(
                    new Notice(
                            "CODE_PAGE_ASSUMED",
                            "The file is not UTF-8, so its text was read as Windows-1252. If labels look wrong, set {reading.encoding}."));
            return new String(raw, Charset.forName("windows-1252"));
        }
    }

    /** Consumes a byte-order mark, and returns the encoding that it names; null if there is none. */
    static @Nullable Charset marked(BufferedInputStream in) throws IOException {
        String start = Formats.peek(in, 4);
        for (String name : List.of("UTF-32LE", "UTF-32BE", "UTF-8", "UTF-16LE", "UTF-16BE")) {
            byte[] mark = "\uFEFF".getBytes(Charset.forName(name));
            if (start.startsWith(new String(mark, StandardCharsets.ISO_8859_1))) {
                in.skipNBytes(mark.length);
                return Charset.forName(name);
            }
        }
        return null;
    }
}
