package dev.quickmatch.base;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Recognises Scala's classes by name, so that a Java job loads none of them. Code that has recognised one may call only
 * the members that link alike on Scala 2.12 and 2.13.
 */
public final class ScalaClasses {
    private static final Set<String> CANONICAL =
            Set.of("scala.runtime.BoxedUnit", "scala.Symbol", "scala.Enumeration$Val");

    private ScalaClasses() {}

    /** 2.13 or 2.12: the library that this JVM has. */
    public static String version() {
        return ScalaClasses.class.getResource("/scala/collection/IterableOnce.class") == null ? "2.12" : "2.13";
    }

    public static boolean isInLibrary(Class<?> type) {
        return type.getName().startsWith("scala.");
    }

    public static boolean isInCollections(Class<?> type) {
        return type.getName().startsWith("scala.collection.");
    }

    /** The field that holds the one instance of an {@code object}. Null for an inner one, and for any other class. */
    public static @Nullable Field instanceField(Class<?> type) {
        if (!type.getName().endsWith("$")) {
            return null;
        }
        try {
            Field field = type.getDeclaredField("MODULE$");
            return Modifier.isStatic(field.getModifiers()) && field.getType() == type && field.trySetAccessible()
                    ? field
                    : null;
        } catch (NoSuchFieldException | LinkageError e) {
            return null;
        }
    }

    public static boolean isSingleton(Class<?> type) {
        return instanceField(type) != null;
    }

    /** Whether a JVM has just one instance for each of the class's values, so that a copy is that same instance. */
    public static boolean isCanonical(Class<?> type) {
        return CANONICAL.contains(type.getName()) || isSingleton(type);
    }

    /** Whether it is one of the library's classes that hold one value, and that programs never tell apart by identity. */
    public static boolean isValue(Class<?> type) {
        String name = type.getName();
        return name.equals("scala.math.BigInt") || name.equals("scala.math.BigDecimal") || CANONICAL.contains(name);
    }
}
