package org.limen.cli;

import java.io.InputStream;
import java.io.PrintWriter;
import org.limen.core.message.Text;

/** @param interactive whether standard error is a terminal, on which a line can be redrawn */
record Terminal(InputStream in, PrintWriter out, PrintWriter err, boolean interactive) {
    /** Writes one line to standard error. */
    void say(String message) {
        err.println(Text.printable(message));
        err.flush();
    }
}
