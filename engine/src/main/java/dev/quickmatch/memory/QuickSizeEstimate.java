package dev.quickmatch.memory;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A rough size of an object, from a few dozen of its parts. The elements of its collections are counted, but not
 * visited.
 */
public final class QuickSizeEstimate {
    private static final int MAX_VISITS = 48;

    /** The collections that are only counted, beside those that an {@link ObjectLayout} iterates. */
    private static final Set<Class<?>> COLLECTIONS = Set.of(
            ArrayList.class,
            ArrayDeque.class,
            PriorityQueue.class,
            HashMap.class,
            HashSet.class,
            ConcurrentHashMap.class);

    private long bytes;
    private long elements;
    private int visits;

    public QuickSizeEstimate(@Nullable Object object) {
        visit(object);
    }

    public long bytes() {
        return bytes;
    }

    /** The elements of all its collections and arrays of objects together. */
    public long elements() {
        return elements;
    }

    private void visit(@Nullable Object object) {
        if (object instanceof String text) {
            bytes += text.length();
        } else if (object instanceof Object[] array) {
            elements += array.length;
        } else if (object != null && visits++ < MAX_VISITS) {
            ObjectLayout layout = ObjectLayout.of(object);
            if (layout.isIterated || COLLECTIONS.contains(object.getClass())) {
                elements += ObjectLayout.sizeOf(object);
                return;
            }
            bytes += layout.ownBytes(object);
            for (FieldReader reference : layout.references) {
                visit(reference.read(object));
            }
        }
    }
}
