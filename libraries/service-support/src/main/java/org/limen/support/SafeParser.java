package org.limen.support;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors;
import com.google.protobuf.Message;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import org.limen.core.message.InvalidInput;

/**
 * Parses untrusted bytes. Two bytes on the wire can become an object of a hundred, and one byte an integer of four,
 * so a first pass adds up what parsing would allocate.
 */
public final class SafeParser {
    private static final int OBJECT_BYTES = 160;

    private SafeParser() {}

    @SuppressWarnings("unchecked") // A message's parser returns its own type.
    public static <T extends Message> T parse(ByteString bytes, T prototype, Limits limits) throws IOException {
        long size = parsedSize(bytes.newCodedInput(), prototype.getDescriptorForType());
        InvalidInput.requireAtMost("request", size, limits.callBytes() / 2, "bytes, once parsed,");
        T parsed = (T) prototype.getParserForType().parseFrom(bytes);
        UnknownFields.refuse(parsed);
        return parsed;
    }

    /** The contracts have no recursive message, so the depth is bounded. */
    private static long parsedSize(CodedInputStream in, Descriptors.Descriptor type) throws IOException {
        long size = OBJECT_BYTES;
        for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
            Descriptors.FieldDescriptor field = type.findFieldByNumber(WireFormat.getTagFieldNumber(tag));
            if (field == null || WireFormat.getTagWireType(tag) != WireFormat.WIRETYPE_LENGTH_DELIMITED) {
                int before = in.getTotalBytesRead();
                if (!in.skipField(tag)) {
                    throw new IOException("a group ends that never began");
                }
                // A known field with the wrong wire type, or an unknown one, may be kept as an object.
                size += field != null
                                && WireFormat.getTagWireType(tag)
                                        == field.getLiteType().getWireType()
                        ? 16
                        : (long) OBJECT_BYTES * Math.max(1, in.getTotalBytesRead() - before);
                continue;
            }
            int length = in.readRawVarint32();
            if (field.getJavaType() == Descriptors.FieldDescriptor.JavaType.MESSAGE) {
                int outer = in.pushLimit(length);
                size += parsedSize(in, field.getMessageType());
                in.popLimit(outer);
            } else {
                in.skipRawBytes(length);
                size += OBJECT_BYTES / 2
                        + (field.getLiteType().getWireType() == WireFormat.WIRETYPE_VARINT ? 6L : 2L) * length;
            }
        }
        return size;
    }
}
