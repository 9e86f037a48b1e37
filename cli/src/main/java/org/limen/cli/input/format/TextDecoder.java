package org.limen.cli.input.format;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.limen.core.message.Remark;

/** Decodes text that was read byte for byte: as UTF-8 where it is valid, and otherwise as Windows-1252, saying so. */
record TextDecoder(@Nullable Charset declared, Consumer<Remark> remarks) {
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
            remarks.accept(
                    new Remark(
                            "CODE_PAGE_ASSUMED",
                            "The file is not UTF-8, so its text was read as Windows-1252. If labels look wrong, set --encoding."));
            return new String(raw, Charset.forName("windows-1252"));
        }
    }
}
