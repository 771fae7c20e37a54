package dev.quickmatch.codec;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Copies an object with all that it refers to, field by field, transient ones too. No serial form is involved, so the
 * copy is whole, or else there is none. What cannot change is shared with the original. Used by one thread.
 */
public final class DeepCopier {
    /** Copies the instances of one exact class. An instance that is met twice is copied twice. */
    public interface Shortcut {
        Object copy(Object value, UnaryOperator<@Nullable Object> copyOfPart);
    }

    private record Strategy(ClassLayout layout, @Nullable Shortcut shortcut) {}

    private final Function<Class<?>, @Nullable Shortcut> shortcuts;
    private final Map<Class<?>, Strategy> strategies = new HashMap<>();
    private final Set<Object> staticConstants = Collections.newSetFromMap(new IdentityHashMap<>());
    private final UnaryOperator<@Nullable Object> copyOfPart = this::copyOf;
    private IdentityHashMap<Object, Object> copies = new IdentityHashMap<>(0);
    private List<Object> shared = List.of();

    public DeepCopier(Function<Class<?>, @Nullable Shortcut> shortcuts) {
        this.shortcuts = shortcuts;
    }

    /**
     * Returns null if the value holds something that cannot be copied, such as an open stream.
     *
     * @param shared parts that the copy may have in common with the original
     */
    public @Nullable Object copy(Object value, List<Object> shared) {
        copies = new IdentityHashMap<>(4);
        this.shared = shared;
        try {
            return copyOf(value);
        } catch (RuntimeException | LinkageError | StackOverflowError e) {
            return null;
        }
    }

    /** What the fields of an object refer to, in an order that is the same for all instances of its class. */
    public static List<@Nullable Object> referencesOf(Object value) {
        List<@Nullable Object> references = new ArrayList<>();
        for (Field field : ClassLayout.of(value.getClass()).fields) {
            if (!field.getType().isPrimitive()) {
                references.add(FieldAccess.get(field, value));
            }
        }
        return references;
    }

    private @Nullable Object copyOf(@Nullable Object value) {
        if (value == null || value instanceof String) {
            return value;
        }
        Strategy strategy = strategies.get(value.getClass());
        if (strategy == null) {
            strategy = strategyFor(value.getClass());
            strategies.put(value.getClass(), strategy);
        }
        if (strategy.layout().kind == ClassLayout.Kind.CONSTANT) {
            return value;
        } else if (strategy.shortcut() != null && !isShared(value)) {
            return strategy.shortcut().copy(value, copyOfPart);
        }
        Object copy = copies.get(value);
        if (copy == null) {
            copy = isShared(value) ? value : firstCopyOf(value, strategy);
            copies.put(value, copy);
        }
        return copy;
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean isShared(Object value) {
        for (int i = 0; i < shared.size(); i++) {
            if (shared.get(i) == value) {
                return true;
            }
        }
        return !staticConstants.isEmpty() && staticConstants.contains(value);
    }

    private Strategy strategyFor(Class<?> type) {
        ClassLayout layout = ClassLayout.of(type);
        staticConstants.addAll(layout.staticConstants());
        return new Strategy(layout, shortcuts.apply(type));
    }

    private Object firstCopyOf(Object value, Strategy strategy) {
        Class<?> type = value.getClass();
        if (strategy.layout().kind == ClassLayout.Kind.RESOURCE) {
            throw new NotCopyable();
        } else if (type.isArray()) {
            return copyOfArray(value);
        }
        return type.isRecord() || type.isHidden() ? copyOfUnsettable(value) : copyOfFields(value, strategy.layout());
    }

    private Object copyOfArray(Object array) {
        int length = Array.getLength(array);
        if (length == 0) {
            return array;
        }
        Object copy = Array.newInstance(array.getClass().getComponentType(), length);
        if (array instanceof Object[] items) {
            copies.put(array, copy);
            Arrays.setAll((@Nullable Object[]) copy, i -> copyOf(items[i]));
        } else {
            System.arraycopy(array, 0, copy, 0, length);
        }
        return copy;
    }

    @SuppressWarnings("ReferenceEquality") // A part that is its own copy cannot change.
    private Object copyOfFields(Object value, ClassLayout layout) {
        Object copy = layout.allocate();
        copies.put(value, copy);
        boolean isConstant = layout.hasOnlyFinalFields;
        for (Field field : layout.fields) {
            Object part = FieldAccess.get(field, value);
            Object copied = field.getType().isPrimitive() ? part : copyOf(part);
            isConstant &= copied == part;
            FieldAccess.set(field, copy, copied);
        }
        if (value instanceof Map.Entry<?, ?> entry
                && JdkClasses.isJdkClass(value.getClass())
                && value.getClass().getName().contains("Hash")
                && Objects.hashCode(entry.getKey()) != Objects.hashCode(((Map.Entry<?, ?>) copy).getKey())) {
            // The key hashes by identity, so the copy of its table would not find it.
            throw new NotCopyable();
        }
        return isConstant ? value : copy;
    }

    /** Nothing can set the fields of a record or a lambda. Only a record has a constructor that takes them. */
    @SuppressWarnings("ReferenceEquality")
    private Object copyOfUnsettable(Object value) {
        if (referencesOf(value).stream().allMatch(part -> copyOf(part) == part)) {
            return value;
        }
        PlainClass record = PlainClass.of(value.getClass());
        if (record == null) {
            throw new NotCopyable();
        }
        Object copy = record.rebuild(
                Arrays.stream(record.partsOf(value)).map(copyOfPart).toArray());
        if (Fingerprint.of(copy) != Fingerprint.of(value)) {
            // Its constructor does more than keep its arguments.
            throw new NotCopyable();
        }
        return copy;
    }

    private static final class NotCopyable extends RuntimeException {
        private static final long serialVersionUID = 1L;

        NotCopyable() {
            super(null, null, false, false);
        }
    }
}
