package org.limen.report;

import java.io.IOException;
import java.io.Writer;

/** Text that can be written out. */
@FunctionalInterface
public interface Content {
    void writeTo(Writer out) throws IOException;

    static Content of(String text) {
        return out -> out.write(text);
    }
}
