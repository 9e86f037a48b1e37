package org.limen.support;

import org.limen.core.message.Remark;
import org.limen.core.message.Sentence;
import org.limen.v1.Notice;

/** Converts notices to their message. */
public final class Notices {
    private Notices() {}

    public static Notice write(Remark notice) {
        return Notice.newBuilder()
                .setCode(notice.code())
                .setMessage(Sentence.plain(notice.message()))
                .addAllOptions(Sentence.fields(notice.message()))
                .setColumn(notice.column())
                .setRow(notice.row() + 1)
                .build();
    }
}
