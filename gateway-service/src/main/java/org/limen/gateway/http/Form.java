package org.limen.gateway.http;

import com.google.common.base.Ascii;
import com.google.common.base.Strings;
import com.google.protobuf.ByteString;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.fileupload.MultipartStream;
import org.apache.commons.fileupload.ParameterParser;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.runner.PlanFile;
import org.limen.v1.FilePiece;
import org.limen.v1.Upload;

/** Reads a multipart form of files and a plan, and passes it on in pieces as it arrives. */
final class Form {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int HEADER_BYTES = 1 << 12;
    private static final Pattern DISPOSITION = Pattern.compile("(?im)^content-disposition:(.*)$");

    private Form() {}

    static void read(String contentType, InputStream body, Consumer<Upload> pieces) {
        String boundary = parameters(contentType).get("boundary");
        if (!Ascii.toLowerCase(contentType).startsWith("multipart/form-data")
                || boundary == null
                || boundary.length() > 200) {
            throw malformed(
                    "send a multipart form with the parts file and plan, as curl -F file=@trial.csv -F plan=@plan.toml does");
        }
        MultipartStream parts =
                new MultipartStream(body, boundary.getBytes(StandardCharsets.ISO_8859_1), BUFFER_BYTES, null);
        parts.setHeaderEncoding("UTF-8");
        parts.setPartHeaderSizeMax(HEADER_BYTES);
        boolean hasPlan = false;
        try {
            for (boolean more = parts.skipPreamble(); more; more = parts.readBoundary()) {
                Matcher header = DISPOSITION.matcher(parts.readHeaders());
                Map<String, String> part = parameters(header.find() ? header.group(1) : "");
                String name = Strings.nullToEmpty(part.get("name"));
                if (name.equals("file")) {
                    file(Strings.nullToEmpty(part.get("filename")), parts, pieces);
                } else if (name.equals("plan") && !hasPlan) {
                    hasPlan = true;
                    pieces.accept(plan(parts));
                } else {
                    throw malformed(
                            "the form may have any number of parts called file, and one called plan, but it has another called "
                                    + Text.quote(name));
                }
            }
            body.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            throw malformed("the form is damaged or cut short");
        }
    }

    /** Gives each write to {@code pieces}. */
    static OutputStream passing(Consumer<ByteString> pieces) {
        return new OutputStream() {
            @Override
            public void write(int value) {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) {
                pieces.accept(ByteString.copyFrom(bytes, offset, length));
            }
        };
    }

    private static void file(String name, MultipartStream parts, Consumer<Upload> pieces) throws IOException {
        if (name.isEmpty()) {
            throw malformed(
                    "a part called file has no file name. The server opens no path, so send the file itself, as curl -F file=@trial.csv does");
        }
        pieces.accept(Upload.newBuilder()
                .addFiles(FilePiece.newBuilder().setName(name))
                .build());
        parts.readBodyData(passing(bytes -> pieces.accept(Upload.newBuilder()
                .addFiles(FilePiece.newBuilder().setContent(bytes))
                .build())));
    }

    private static Upload plan(MultipartStream parts) throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        parts.readBodyData(passing(bytes -> {
            text.writeBytes(bytes.toByteArray());
            InvalidInput.requireAtMost("plan", text.size(), PlanFile.LARGEST, "bytes or more");
        }));
        ByteString whole = ByteString.copyFrom(text.toByteArray());
        if (!whole.isValidUtf8()) {
            throw InvalidInput.field(InvalidInput.Reason.UNREADABLE_FILE, "plan", "it is not UTF-8 text");
        }
        return Upload.newBuilder().setPlanTextBytes(whole).build();
    }

    private static Map<String, String> parameters(String header) {
        ParameterParser parser = new ParameterParser();
        parser.setLowerCaseNames(true);
        return parser.parse(header, ';');
    }

    private static InvalidInput malformed(String problem) {
        return InvalidInput.of(InvalidInput.Reason.MALFORMED_MESSAGE, problem);
    }
}
