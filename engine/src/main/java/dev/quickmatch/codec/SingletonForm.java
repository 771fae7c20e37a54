package dev.quickmatch.codec;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/** A Scala {@code object}. It has no parts, and comes back as the reading JVM's own instance. */
final class SingletonForm extends Form {
    private final Field field;
    private @Nullable Object instance;

    SingletonForm(Field field) {
        super(field.getType());
        this.field = field;
    }

    @Override
    int size(Object value) {
        return 0;
    }

    @Override
    Object part(Object value, int index) {
        throw new IndexOutOfBoundsException(index);
    }

    /** The field is read only now, since that runs the object's initialiser. */
    @Override
    Object rebuild(@Nullable Object[] parts) {
        Object known = instance;
        if (known == null) {
            known = requireNonNull(FieldAccess.get(field, type));
            instance = known;
        }
        return known;
    }

    @Override
    boolean hasIdentity() {
        return false;
    }
}
