package dev.quickmatch.codec;

import java.lang.reflect.Field;
import java.net.URL;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A hash of all the data that an object leads to. It shows whether that has changed, and runs no code of the program.
 */
public final class Fingerprint {
    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Deque<Object> pending = new ArrayDeque<>();
    private long hash;

    private Fingerprint() {}

    public static long of(Object root) {
        Fingerprint fingerprint = new Fingerprint();
        fingerprint.add(root);
        while (!fingerprint.pending.isEmpty()) {
            fingerprint.addPartsOf(fingerprint.pending.pop());
        }
        return fingerprint.hash;
    }

    private void add(@Nullable Object value) {
        if (value == null) {
            mix(0);
        } else if (value instanceof ByteBuffer || JdkClasses.isImmutable(value.getClass())) {
            // A URL would look its host up.
            mix((value instanceof URL ? value.toString() : value).hashCode());
        } else if (ClassLayout.of(value.getClass()).kind != ClassLayout.Kind.DATA) {
            mix(System.identityHashCode(value));
        } else if (seen.add(value)) {
            pending.push(value);
        }
    }

    private void addPartsOf(Object value) {
        if (value instanceof Object[] items) {
            Arrays.stream(items).forEach(this::add);
        } else if (value.getClass().isArray()) {
            mix(Arrays.deepHashCode(new Object[] {value}));
        }
        for (Field field : ClassLayout.of(value.getClass()).fields) {
            add(FieldAccess.get(field, value));
        }
    }

    private void mix(int part) {
        hash = (hash + part + 1) * 0x9E3779B97F4A7C15L;
    }
}
