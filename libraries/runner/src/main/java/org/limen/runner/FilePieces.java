package org.limen.runner;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.report.FileContent;
import org.limen.v1.FilePiece;

/** Files as they travel in messages. */
public final class FilePieces {
    public static final int PIECE_BYTES = 1 << 20;

    private FilePieces() {}

    /** By name, in the order in which they came. */
    public static Map<String, ByteString> joined(List<FilePiece> pieces) {
        Map<String, ByteString> files = new LinkedHashMap<>();
        String name = "";
        for (FilePiece piece : pieces) {
            name = piece.getName().isEmpty() ? name : piece.getName();
            if (name.isEmpty()) {
                throw InvalidInput.of(
                        InvalidInput.Reason.MISSING_FIELD, "the first piece of a file must have its name");
            }
            if (files.containsKey(piece.getName())) {
                throw InvalidInput.of(
                        InvalidInput.Reason.DUPLICATE,
                        "two files have the name " + Text.quote(name)
                                + ". Rename one; if they are pieces of one file, name only the first");
            }
            files.merge(name, piece.getContent(), ByteString::concat);
        }
        return files;
    }

    /** Sends a file as it is written. */
    public static void send(String name, FileContent content, Consumer<FilePiece> pieces) throws IOException {
        FilePiece.Builder next = FilePiece.newBuilder().setName(name);
        ByteString.Output waiting = ByteString.newOutput();
        Runnable pass = () -> {
            pieces.accept(next.setContent(waiting.toByteString()).build());
            next.clearName();
            waiting.reset();
        };
        content.save(new OutputStream() {
            @Override
            public void write(int value) {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) {
                for (int done = 0, count; done < length; done += count) {
                    if (waiting.size() == PIECE_BYTES) {
                        pass.run();
                    }
                    count = Math.min(length - done, PIECE_BYTES - waiting.size());
                    waiting.write(bytes, offset + done, count);
                }
            }
        });
        pass.run();
    }
}
