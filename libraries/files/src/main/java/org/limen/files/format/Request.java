package org.limen.files.format;

import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What to look for in a file.
 *
 * @param columns the names wanted, which help to find the header, the delimiter and the sheet
 * @param codes gives the words that stand for a missing value in a column
 * @param partial whether some of the columns may be in other files. Then {@code sheet} is used only if there is such a sheet.
 */
public record Request(
        List<String> columns,
        @Nullable String sheet,
        @Nullable Charset encoding,
        Function<String, List<String>> codes,
        boolean partial) {}
