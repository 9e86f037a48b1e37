package org.limen.files.format;

import com.google.common.base.CharMatcher;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * What a column's stored numbers say of time.
 *
 * @param perDay how many of them make a day
 * @param zero the day that 0 stands for, in a column of dates or in a cell that is shown as one
 * @param zone whose clock the dates are read on; the numbers themselves count in UTC
 */
public record TimeScale(Kind kind, double perDay, LocalDate zero, ZoneId zone) {
    public static final double SECONDS_A_DAY = 86_400;
    static final TimeScale NONE = new TimeScale(Kind.NUMBER, 1, LocalDate.EPOCH, ZoneOffset.UTC);
    static final TimeScale DAYS = new TimeScale(Kind.DURATION, 1, LocalDate.EPOCH, ZoneOffset.UTC);

    private static final Pattern SAS_MOMENT = Pattern.compile(
            "DATETIME|DATEAMPM|MDYAMPM|EURDFDT|NLDATM.*|DT(DATE|MONYY|WKDATX|YEAR|YYQC)|(E|B|IS)8601(D[NTXZ]|LX).*");
    private static final Pattern SAS_DATE = Pattern.compile(
            "DATE|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|MONYY|YYMON|JULIAN|(WORD|WEEK)DAT[EX]|NLDATE.*|EURDF(DD|DE|MY|WDX|WKX)|(E|B|IS)8601DA");

    /** What the numbers are. */
    public enum Kind {
        NUMBER,
        DATE,
        DURATION
    }

    /** Counted from 1970. A zone that is not known is taken as UTC. */
    static TimeScale dates(double perDay, String zone) {
        try {
            return new TimeScale(Kind.DATE, perDay, LocalDate.EPOCH, ZoneId.of(zone));
        } catch (DateTimeException e) {
            return new TimeScale(Kind.DATE, perDay, LocalDate.EPOCH, ZoneOffset.UTC);
        }
    }

    /** In SAS only a column's format, such as DATE9., says that it holds dates. */
    static TimeScale ofSasFormat(String format) {
        String name = CharMatcher.anyOf("0123456789.")
                .trimTrailingFrom(Cells.strip(format))
                .toUpperCase(Locale.ROOT);
        boolean moments = SAS_MOMENT.matcher(name).matches();
        return moments || SAS_DATE.matcher(name).matches()
                ? new TimeScale(Kind.DATE, moments ? SECONDS_A_DAY : 1, LocalDate.of(1960, 1, 1), ZoneOffset.UTC)
                : NONE;
    }
}
