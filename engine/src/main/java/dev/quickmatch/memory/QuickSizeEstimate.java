package dev.quickmatch.memory;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.$colon$colon;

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

    /** Scala's collections that know their size. */
    private static final Pattern SCALA_COLLECTIONS = Pattern.compile("scala\\.collection\\.(im)?mutable\\."
            + "(Vector\\d?|(Array|List)Buffer|PriorityQueue|(Hash|LinkedHash|Tree)(Set|Map)(\\$HashTrie\\w+)?)");

    private static final ClassValue<Boolean> KNOWS_SIZE = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return SCALA_COLLECTIONS.matcher(type.getName()).matches();
        }
    };

    /** A Scala list does not know its size, so only its first cells are counted. */
    private static final int MAX_CELLS = 256;

    private final IdentityHashMap<Object, Integer> lengths = new IdentityHashMap<>(0);
    private final IdentityHashMap<Object, Integer> earlierLengths;
    private boolean isCutShort;
    private long bytes;
    private long elements;
    private int visits;

    /** @param earlier an estimate of what the object was made from, whose lists may be the tails of its own */
    public QuickSizeEstimate(@Nullable Object object, @Nullable QuickSizeEstimate earlier) {
        earlierLengths = earlier == null ? new IdentityHashMap<>(0) : earlier.lengths;
        visit(object);
    }

    public long bytes() {
        return bytes;
    }

    /** The elements of all its collections and arrays of objects together. */
    public long elements() {
        return elements;
    }

    /** Whether it has more elements than were counted. */
    public boolean isCutShort() {
        return isCutShort;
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
            } else if (KNOWS_SIZE.get(object.getClass())) {
                elements += ((scala.collection.Iterable<?>) object).size();
                return;
            } else if (object.getClass().getName().equals("scala.collection.immutable.$colon$colon")) {
                elements += lengths.computeIfAbsent(object, this::lengthOf);
                return;
            }
            bytes += layout.ownBytes(object);
            for (FieldReader reference : layout.references) {
                visit(reference.read(object));
            }
        }
    }

    private int lengthOf(Object list) {
        int length = 0;
        for (Object rest = list; rest instanceof $colon$colon<?> cell; rest = cell.tail()) {
            Integer known = earlierLengths.get(cell);
            if (known != null) {
                return length + known;
            } else if (length == MAX_CELLS) {
                isCutShort = true;
                break;
            }
            length++;
        }
        return length;
    }
}
