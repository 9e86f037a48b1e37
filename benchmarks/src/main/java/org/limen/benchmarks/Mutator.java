package org.limen.benchmarks;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.limen.support.Tables;
import org.limen.v1.ModelBundle;
import org.limen.v1.StoredModels;

/** Damages messages: their fields, with the values that most often break code, or their bytes. */
record Mutator(SplittableRandom random) {
    private static final double[] NUMBERS = {
        0,
        -0.0,
        1,
        -1,
        0.5,
        2,
        1e-300,
        1e-12,
        1 - 1e-16,
        1e30,
        1e99,
        1e300,
        Double.NaN,
        Double.POSITIVE_INFINITY,
        Double.NEGATIVE_INFINITY
    };
    private static final int[] COUNTS = {0, 1, 2, 3, 7, 59, 1000, -1, Integer.MAX_VALUE};
    private static final List<String> TEXTS =
            List.of("", "A", "Y", "W1", "W2", "time", "0", "1", "\n\u0000é", "x".repeat(3000));

    ByteString bytes(ByteString original) {
        byte[] bytes = original.toByteArray();
        for (int flips = random.nextInt(1, 4); flips > 0 && bytes.length > 0; flips--) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        }
        return ByteString.copyFrom(bytes, 0, random.nextInt(8) == 0 ? random.nextInt(bytes.length + 1) : bytes.length);
    }

    /** Changes one field, at any depth. */
    Message field(Message message) {
        List<FieldDescriptor> fields =
                random.nextBoolean() && !message.getAllFields().isEmpty()
                        ? List.copyOf(message.getAllFields().keySet())
                        : message.getDescriptorForType().getFields();
        FieldDescriptor field = fields.get(random.nextInt(fields.size()));
        Message.Builder builder = message.toBuilder();
        if (random.nextInt(10) == 0) {
            return builder.clearField(field).build();
        }
        if (!field.isRepeated()) {
            return builder.setField(field, value(builder, field, message.getField(field)))
                    .build();
        }
        int count = message.getRepeatedFieldCount(field);
        int at = random.nextInt(Math.max(1, count));
        Object changed = value(builder, field, count == 0 ? null : message.getRepeatedField(field, at));
        if (count == 0 || random.nextInt(8) == 0) {
            return builder.addRepeatedField(field, changed).build();
        }
        return (random.nextInt(4) == 0
                        ? builder.setField(field, Collections.nCopies(count, changed))
                        : builder.setRepeatedField(field, at, changed))
                .build();
    }

    private Object value(Message.Builder owner, FieldDescriptor field, @Nullable Object current) {
        return switch (field.getJavaType()) {
            case DOUBLE -> Double.valueOf(NUMBERS[random.nextInt(NUMBERS.length)]);
            case FLOAT -> Float.valueOf((float) NUMBERS[random.nextInt(NUMBERS.length)]);
            case INT -> Integer.valueOf(COUNTS[random.nextInt(COUNTS.length)]);
            case LONG -> Long.valueOf(random.nextLong());
            case BOOLEAN -> Boolean.valueOf(random.nextBoolean());
            case STRING -> TEXTS.get(random.nextInt(TEXTS.size()));
            case ENUM ->
                field.getEnumType()
                        .findValueByNumberCreatingIfUnknown(
                                random.nextInt(field.getEnumType().getValues().size() + 1));
            case BYTE_STRING ->
                current instanceof ByteString bundle && random.nextInt(4) > 0
                        ? bundle(bundle)
                        : bytes(current instanceof ByteString given ? given : ByteString.EMPTY);
            case MESSAGE ->
                field(
                        current instanceof Message given
                                ? given
                                : owner.newBuilderForField(field).build());
        };
    }

    /** Changes a bundle's models and mends its checksum, so that the deeper checks are reached. */
    private ByteString bundle(ByteString original) {
        try {
            ModelBundle bundle = ModelBundle.parseFrom(original);
            ByteString payload =
                    field(StoredModels.parseFrom(bundle.getPayload())).toByteString();
            return bundle.toBuilder()
                    .setPayload(payload)
                    .setSha256(ByteString.copyFrom(Tables.sha256().digest(payload.toByteArray())))
                    .build()
                    .toByteString();
        } catch (InvalidProtocolBufferException e) {
            return original;
        }
    }
}
