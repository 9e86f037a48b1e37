package org.limen.support;

import com.google.protobuf.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;
import org.limen.v1.Vector;
import org.limen.v1.VectorChunk;

/** Moves numbers between messages and arrays without boxing them. */
public final class Vectors {
    /** Beyond this, sums of squares could overflow. */
    public static final double LARGEST = 1e100;

    private static final int CHUNK = 65_536;

    private Vectors() {}

    public static double[] array(List<Double> values) {
        double[] array = new double[values.size()];
        if (values instanceof Internal.DoubleList packed) {
            for (int i = 0; i < array.length; i++) {
                array[i] = packed.getDouble(i);
            }
        } else {
            Arrays.setAll(array, values::get);
        }
        return array;
    }

    /** A view that protobuf's {@code addAll} copies with a single allocation. */
    public static List<Double> list(double[] values) {
        return com.google.common.primitives.Doubles.asList(values);
    }

    public static Vector message(double[] values) {
        Vector.Builder vector = Vector.newBuilder();
        add(values, vector::addValues);
        return vector.build();
    }

    public static void add(double[] values, DoubleConsumer field) {
        for (double value : values) {
            field.accept(value);
        }
    }

    public static double[] finite(List<Double> values, String field) {
        return within(values, field, values.size(), -LARGEST, LARGEST);
    }

    public static double[] probabilities(List<Double> values, String field, int length) {
        return within(values, field, length, 0, 1);
    }

    /** Checks the length, and that each value lies in [low, high]. */
    public static double[] within(List<Double> values, String field, int length, double low, double high) {
        requireLength(field, values.size(), length);
        double[] array = array(values);
        for (int i = 0; i < length; i++) {
            if (!Double.isFinite(array[i])) {
                throw InvalidInput.element(
                        InvalidInput.Reason.NOT_FINITE, field, i, array[i] + " is not a finite number");
            }
            if (array[i] < low || array[i] > high) {
                throw InvalidInput.element(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        field,
                        i,
                        Text.number(array[i])
                                + (array[i] < low ? " is under " + Text.number(low) : " is over " + Text.number(high)));
            }
        }
        return array;
    }

    /** Checks that each value lies in [0, bound). */
    public static int[] indexes(List<Integer> values, String field, int bound) {
        int[] array = new int[values.size()];
        for (int i = 0; i < array.length; i++) {
            array[i] = values instanceof Internal.IntList packed ? packed.getInt(i) : values.get(i);
            if (array[i] < 0 || array[i] >= bound) {
                throw InvalidInput.element(
                        InvalidInput.Reason.OUT_OF_RANGE,
                        field,
                        i,
                        Integer.toUnsignedString(array[i]) + " is not under " + bound);
            }
        }
        return array;
    }

    public static void requireLength(String field, int length, int expected) {
        if (length != expected) {
            throw InvalidInput.field(
                    InvalidInput.Reason.LENGTH_MISMATCH,
                    field,
                    "it has " + Text.count(length, "value") + ", but needs " + expected);
        }
    }

    /** Cuts a vector into pieces that a stock client can read. */
    public static void chunk(int index, int interval, double[] values, Consumer<VectorChunk> sink) {
        for (int offset = 0; offset < values.length; offset += CHUNK) {
            VectorChunk.Builder chunk = VectorChunk.newBuilder()
                    .setIndex(index)
                    .setInterval(interval)
                    .setOffset(offset)
                    .setLength(values.length);
            for (int i = offset; i < Math.min(values.length, offset + CHUNK); i++) {
                chunk.addValues(values[i]);
            }
            sink.accept(chunk.build());
        }
    }
}
