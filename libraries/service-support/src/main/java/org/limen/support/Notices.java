package org.limen.support;

import org.limen.core.message.Notice;
import org.limen.core.message.Sentence;

/** Converts notices to their message. */
public final class Notices {
    private Notices() {}

    public static org.limen.v1.Notice write(Notice notice) {
        return org.limen.v1.Notice.newBuilder()
                .setCode(notice.code())
                .setMessage(Sentence.plain(notice.message()))
                .addAllOptions(Sentence.fields(notice.message()))
                .setColumn(notice.column())
                .setRow(notice.row() + 1)
                .build();
    }
}
