package dev.quickmatch.codec;

import java.lang.reflect.Field;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A class whose fields may not be all of it. The first part is the state that its own methods give, which restores what
 * is transient. The other parts are its fields, which restore what those methods leave out.
 */
abstract class StateAndFieldsForm extends Form {
    /** A field that a stream does not hold, and that keeps whatever the state gave it. */
    private static final Object ABSENT = new Object();

    final Field[] fields;
    private final List<String> names;

    StateAndFieldsForm(Class<?> type, Stream<Field> fields) {
        super(type);
        this.fields = fields.toArray(Field[]::new);
        Field.setAccessible(this.fields, true);
        this.names = Stream.concat(Stream.of(""), PlainClass.namesOf(this.fields).stream())
                .toList();
    }

    /** The only part of an instance whose fields cannot be serialised. */
    abstract Object stateOf(Object value);

    @Override
    abstract Object blank();

    @Override
    final int size(Object value) {
        return 1 + fields.length;
    }

    @Override
    @Nullable
    Object part(Object value, int index) {
        return index == 0 ? stateOf(value) : FieldAccess.get(fields[index - 1], value);
    }

    @Override
    final Object rebuild(@Nullable Object[] parts) {
        Object value = blank();
        fill(value, parts);
        return value;
    }

    @Override
    final List<String> names() {
        return names;
    }

    @Override
    final Object defaultOf(int index) {
        return ABSENT;
    }

    static boolean holdsFields(@Nullable Object[] parts) {
        return Stream.of(parts).skip(1).anyMatch(part -> part != ABSENT);
    }

    final void setFields(Object value, @Nullable Object[] parts) {
        for (int i = 1; i < parts.length; i++) {
            if (parts[i] != ABSENT) {
                FieldAccess.set(fields[i - 1], value, parts[i]);
            }
        }
    }
}
