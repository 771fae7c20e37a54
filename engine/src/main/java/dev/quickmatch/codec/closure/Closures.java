package dev.quickmatch.codec.closure;

import dev.quickmatch.codec.FieldAccess;
import dev.quickmatch.codec.JdkClasses;
import dev.quickmatch.codec.PlainClass;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the engine can learn about users' functions from the outside. */
public final class Closures {
    private static final int MAX_DEPTH = 8;
    private static final Set<Class<?>> VALUES = Set.of(
            String.class,
            Integer.class,
            Long.class,
            Double.class,
            Float.class,
            Short.class,
            Byte.class,
            Character.class,
            Boolean.class,
            Class.class);

    /** The references that an instance holds, if it is serialisable and all that it holds is final. */
    private static final ClassValue<Optional<List<Field>>> FINAL_REFERENCES = new ClassValue<>() {
        @Override
        protected Optional<List<Field>> computeValue(Class<?> type) {
            boolean lambda = type.isHidden() && !JdkClasses.isJdkClass(type);
            if (!Serializable.class.isAssignableFrom(type) || (!lambda && PlainClass.of(type) == null)) {
                return Optional.empty();
            }
            List<Field> fields = OuterReferenceCleaner.keptFieldsOf(type);
            boolean fixed = fields.stream()
                    .allMatch(field -> Modifier.isFinal(field.getModifiers())
                            && !Modifier.isTransient(field.getModifiers())
                            && field.trySetAccessible());
            return fixed
                    ? Optional.of(fields.stream()
                            .filter(field -> !field.getType().isPrimitive())
                            .toList())
                    : Optional.empty();
        }
    };

    private Closures() {}

    /** Whether the object is serialisable and can never change, so that a copy could not be told from it. */
    public static boolean isShareable(@Nullable Object object) {
        return isShareable(object, 0);
    }

    private static boolean isShareable(@Nullable Object object, int depth) {
        if (object == null
                || object instanceof Stateless
                || object instanceof Enum<?>
                || VALUES.contains(object.getClass())) {
            return true;
        }
        List<Field> references = FINAL_REFERENCES.get(object.getClass()).orElse(null);
        if (references == null || depth > MAX_DEPTH) {
            return false;
        }
        for (Field field : references) {
            if (!isShareable(FieldAccess.get(field, object), depth + 1)) {
                return false;
            }
        }
        return true;
    }
}
