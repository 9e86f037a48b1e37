package org.limen.nuisance.learn;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * XGBoost unpacks its native library into the temporary folder, and removes it only at an orderly exit. Crashes would fill a
 * pod's small volume with copies. Linux lets a file go once it is loaded, and says which one this process has.
 */
final class UnpackedLibrary {
    private static final AtomicBoolean REMOVED = new AtomicBoolean();
    private static final Pattern COPY = Pattern.compile("/.*/libxgboost4j\\d+\\.so$");

    private UnpackedLibrary() {}

    /** To be called once the library is loaded. */
    static void remove() {
        if (REMOVED.getAndSet(true)) {
            return;
        }
        try {
            for (String line : Files.readAllLines(Path.of("/proc/self/maps"))) {
                Matcher copy = COPY.matcher(line);
                if (copy.find()) {
                    Files.deleteIfExists(Path.of(copy.group()));
                }
            }
        } catch (IOException notLinux) {
            // The copy stays until the exit.
        }
    }
}
