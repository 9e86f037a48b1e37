package org.limen.support;

import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.limen.core.message.InvalidInput;
import org.limen.v1.Table;

/** Finds what a later release has put in a request. To skip it would be to answer another question without a word. */
public final class UnknownFields {
    private UnknownFields() {}

    /** Refuses a request with an unknown field. An unknown value of an enum is refused where it is read. */
    static void refuse(Message request) {
        first(request, "", false).ifPresent(place -> {
            throw InvalidInput.field(
                    InvalidInput.Reason.UNKNOWN_OPTION,
                    place,
                    "this server's release, " + Version.NUMBER
                            + ", does not know that field; upgrade the server, or leave it out");
        });
    }

    /** Whether this release knows every field of a message, and every value of its enums. */
    public static boolean areAbsent(Message message) {
        return first(message, "", true).isEmpty();
    }

    /** Its path, which ends in a field's number where the name is not known. What a table adds only describes its columns. */
    private static Optional<String> first(Message message, String path, boolean withValues) {
        if (message instanceof Table) {
            return Optional.empty();
        }
        return message.getUnknownFields().asMap().keySet().stream()
                .findFirst()
                .map(number -> path + number)
                .or(() -> message.getAllFields().entrySet().stream()
                        .flatMap(field -> within(
                                field.getKey(),
                                field.getValue(),
                                path + field.getKey().getName(),
                                withValues))
                        .findFirst());
    }

    private static Stream<String> within(FieldDescriptor field, Object content, String path, boolean withValues) {
        Stream<?> values = content instanceof List<?> list ? list.stream() : Stream.of(content);
        return switch (field.getJavaType()) {
            case MESSAGE -> values.flatMap(value -> first((Message) value, path + ".", withValues).stream());
            case ENUM ->
                values.filter(value -> withValues
                                && field.getEnumType().findValueByNumber(((EnumValueDescriptor) value).getNumber())
                                        == null)
                        .map(value -> path);
            default -> Stream.empty();
        };
    }
}
