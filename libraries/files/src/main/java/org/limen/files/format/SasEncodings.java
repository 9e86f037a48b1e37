package org.limen.files.format;

import com.google.common.base.Splitter;
import java.nio.charset.Charset;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The encodings that a SAS file's header can name. */
final class SasEncodings {
    private static final Map<String, String> NAMES = Splitter.on(' ')
            .withKeyValueSeparator('=')
            .split("20=UTF-8 29=windows-1252 30=ISO-8859-2 31=ISO-8859-3 32=ISO-8859-4 33=ISO-8859-5 34=ISO-8859-6 "
                    + "35=ISO-8859-7 36=ISO-8859-8 37=ISO-8859-9 39=x-iso-8859-11 40=ISO-8859-15 41=IBM437 42=IBM850 "
                    + "43=IBM852 44=IBM857 45=IBM00858 46=IBM862 47=IBM864 48=IBM865 49=IBM866 50=IBM869 "
                    + "51=x-windows-874 60=windows-1250 61=windows-1251 62=windows-1252 63=windows-1253 64=windows-1254 "
                    + "65=windows-1255 66=windows-1256 67=windows-1257 68=windows-1258 69=x-MacRoman 118=x-windows-950 "
                    + "119=x-EUC-TW 123=Big5 125=GB18030 126=GBK 134=EUC-JP 136=x-windows-949 138=windows-31j 140=EUC-KR "
                    + "141=x-windows-949 142=x-windows-949 205=GB18030 242=ISO-8859-13");

    private SasEncodings() {}

    /** Null where the code names none, or none that is known here. */
    static @Nullable Charset of(int code) {
        String name = NAMES.get(Integer.toString(code));
        return name != null && Charset.isSupported(name) ? Charset.forName(name) : null;
    }
}
