package org.limen.report;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;

/** Text that can be written out. */
@FunctionalInterface
public interface Content {
    void writeTo(Writer out) throws IOException;

    default FileContent inUtf8() {
        return out -> {
            Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
            writeTo(text);
            text.flush();
        };
    }

    static Content of(String text) {
        return out -> out.write(text);
    }
}
