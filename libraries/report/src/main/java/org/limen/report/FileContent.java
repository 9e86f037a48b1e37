package org.limen.report;

import java.io.IOException;
import java.io.OutputStream;

/** What a file holds. */
@FunctionalInterface
public interface FileContent {
    void save(OutputStream out) throws IOException;
}
