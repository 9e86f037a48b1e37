package org.limen.support;

import java.util.HashMap;
import java.util.Map;
import org.limen.v1.VectorChunk;

/** Joins the chunks of a streamed reply. */
public final class ChunkedVectors {
    private record Key(int index, int interval, int otherMarker) {}

    private final Map<Key, double[]> vectors = new HashMap<>();

    public void add(VectorChunk chunk) {
        double[] vector = vectors.computeIfAbsent(
                new Key(chunk.getIndex(), chunk.getInterval(), chunk.getOtherMarker()),
                key -> new double[chunk.getLength()]);
        for (int i = 0; i < chunk.getValuesCount(); i++) {
            vector[chunk.getOffset() + i] = chunk.getValues(i);
        }
    }

    /** The vector for a request's entry; empty if none was sent. */
    public double[] get(int index) {
        return get(index, 0);
    }

    public double[] get(int index, int interval) {
        return get(index, interval, 0);
    }

    /** The vector at another marker, counted from 1; at 0, that at the rows' own. */
    public double[] get(int index, int interval, int otherMarker) {
        return vectors.getOrDefault(new Key(index, interval, otherMarker), new double[0]);
    }
}
