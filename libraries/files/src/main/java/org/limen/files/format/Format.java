package org.limen.files.format;

import java.io.IOException;

/** A kind of file. To add one, implement this and list it in {@link Formats}. */
interface Format {
    /** Whether a file is of this format, by its first bytes, one to a character. */
    boolean matches(String start);

    Records open(Input input) throws IOException;
}
