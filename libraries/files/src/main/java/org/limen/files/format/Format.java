package org.limen.files.format;

import java.io.IOException;

/** A kind of file. To add one, implement this and list it in {@link Formats}. */
interface Format {
    /** @param start the file's first bytes, one to a character */
    boolean matches(String start);

    Records open(Input input) throws IOException;
}
