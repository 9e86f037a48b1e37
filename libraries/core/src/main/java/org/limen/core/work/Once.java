package org.limen.core.work;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Values that are worked out once, however many threads ask. One who asks for a value that is under way waits for it. */
public final class Once<K, V> {
    private final Map<K, Slot<V>> slots = new LinkedHashMap<>();
    private final int most;

    /** Keeps at most this many; the earliest make way. */
    public Once(int most) {
        this.most = most;
    }

    public Once() {
        this(Integer.MAX_VALUE);
    }

    public V get(K key, Supplier<V> work) {
        return slot(key).get(work);
    }

    private synchronized Slot<V> slot(K key) {
        Slot<V> slot = slots.computeIfAbsent(key, absent -> new Slot<>());
        if (slots.size() > most) {
            slots.remove(slots.keySet().iterator().next());
        }
        return slot;
    }

    private static final class Slot<V> {
        private @Nullable V value;

        synchronized V get(Supplier<V> work) {
            if (value == null) {
                value = work.get();
            }
            return value;
        }
    }
}
