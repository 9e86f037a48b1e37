package org.limen.files.format;

import java.util.regex.Pattern;

/** A format that is recognized only so that the refusal can say what to do. */
enum ForeignFormat implements Format {
    OLD_WORKBOOK(
            "\u00D0\u00CF\u0011\u00E0",
            "an old (.xls) or password-protected workbook; save it as a plain .xlsx or CSV"),
    STATA(
            "<stata_dta>|[f-s][\\x01\\x02]\\x01",
            "a Stata data set (.dta). " + wayIn("haven::read_dta", "pandas.read_stata")),
    SPSS("\\$FL[23]", "an SPSS data set (.sav). " + wayIn("haven::read_sav", "pandas.read_spss")),
    RDS(
            "X\\n\\x00{3}[\\x02\\x03]|A\\r?\\n[23]\\r?\\n(\\d{6}\\r?\\n){2}",
            "an R object (RDS). " + wayIn("readRDS", "pyreadr.read_r")),
    R_DATA("RD[AX][23]\\r?\\n[AX]\\r?\\n", "an R workspace (.RData). " + wayIn("load", "pyreadr.read_r")),
    FEATHER(
            "ARROW1\\x00|FEA1\\x00|\\xFF{4}",
            "a Feather (Arrow) table. " + wayIn("arrow::read_feather", "pandas.read_feather")),
    PACKED(
            "BZh[1-9]1AY&SY|\\xFD7zXZ\\x00|\\(\\xB5/\\xFD",
            "packed with bzip2, xz or Zstandard; unpack it. If it is an RDS file, read it in R with readRDS and pass the data frame to Limen's package");

    private final Pattern signature;
    private final String description;

    ForeignFormat(String signature, String description) {
        this.signature = Pattern.compile(signature);
        this.description = description;
    }

    @Override
    public boolean matches(String start) {
        return signature.matcher(start).lookingAt();
    }

    @Override
    public Records open(Input input) {
        throw FileLimits.unreadable("the file is " + description);
    }

    private static String wayIn(String inR, String inPython) {
        return "Read it in R with " + inR + ", or in Python with " + inPython
                + ", and pass the data frame to Limen's package; or export it as CSV or Parquet";
    }
}
