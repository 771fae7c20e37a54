package dev.quickmatch.codec.closure;

import dev.quickmatch.codec.FieldAccess;
import dev.quickmatch.codec.JdkClasses;
import dev.quickmatch.codec.ObjectGraph;
import java.lang.reflect.Field;
import java.util.List;
import org.objenesis.instantiator.ObjectInstantiator;
import org.objenesis.strategy.StdInstantiatorStrategy;

/**
 * Clears the references from an inner class to its outer object that the compiler keeps though no code follows them.
 */
final class OuterReferenceCleaner {
    /**
     * Each class's unused references. Empty if an instance could not be copied, as when it extends a collection of the
     * JDK.
     */
    private static final ClassValue<List<Field>> UNUSED = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            if (type.isArray() || type.isHidden() || JdkClasses.isJdkClass(type)) {
                return List.of();
            }
            List<Field> fields = ObjectGraph.fieldsOf(type);
            List<Field> unused = fields.stream()
                    .filter(field -> isOuter(field) && !OuterReferenceScanner.mayBeRead(field))
                    .toList();
            boolean canCopy = !unused.isEmpty()
                    && fields.stream().noneMatch(field -> JdkClasses.isJdkClass(field.getDeclaringClass()));
            return canCopy ? unused : List.of();
        }
    };

    private static final ClassValue<ObjectInstantiator<?>> INSTANTIATORS = new ClassValue<>() {
        @Override
        protected ObjectInstantiator<?> computeValue(Class<?> type) {
            return new StdInstantiatorStrategy().newInstantiatorOf(type);
        }
    };

    private OuterReferenceCleaner() {}

    static boolean isOuter(Field field) {
        return field.isSynthetic() && field.getName().startsWith(OuterReferenceScanner.PREFIX);
    }

    /** The instance fields, inherited ones too, but for those that {@link #without} clears. */
    static List<Field> keptFieldsOf(Class<?> type) {
        List<Field> unused = UNUSED.get(type);
        return ObjectGraph.fieldsOf(type).stream()
                .filter(field -> !unused.contains(field))
                .toList();
    }

    /** The object itself, or a shallow copy in which those references are null. */
    static Object without(Object object) {
        Class<?> type = object.getClass();
        if (UNUSED.get(type).isEmpty()) {
            return object;
        }
        Object copy = INSTANTIATORS.get(type).newInstance();
        for (Field field : keptFieldsOf(type)) {
            field.setAccessible(true);
            FieldAccess.set(field, copy, FieldAccess.get(field, object));
        }
        return copy;
    }
}
