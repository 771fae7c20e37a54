package dev.quickmatch.codec;

import dev.quickmatch.base.ScalaClasses;
import java.io.OutputStream;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objenesis.instantiator.ObjectInstantiator;
import org.objenesis.strategy.StdInstantiatorStrategy;

/** A class as it lies in memory, whatever its serial form: all its fields, and whether they are all there is to it. */
final class ClassLayout {
    enum Kind {
        /** Nothing changes it, so it may be shared. */
        CONSTANT,
        /** Its fields or elements are its whole state. */
        DATA,
        /** A stream, a connection, memory outside the heap, or anything else that a copy could not stand for. */
        RESOURCE
    }

    /** Libraries' classes that many records refer to and no reader changes. */
    private static final Set<String> CONSTANTS = Set.of(
            "org.apache.hadoop.conf.Configuration",
            "org.apache.avro.Schema",
            "org.apache.avro.generic.GenericData",
            "org.apache.orc.TypeDescription",
            "org.apache.parquet.schema.Type",
            "org.apache.parquet.io.api.Binary",
            "org.slf4j.Logger",
            "org.apache.commons.logging.Log",
            "org.apache.log4j.Category",
            "org.apache.logging.log4j.Logger",
            "java.util.logging.Logger");

    private static final ClassValue<ClassLayout> KNOWN = new ClassValue<>() {
        @Override
        protected ClassLayout computeValue(Class<?> type) {
            return new ClassLayout(type);
        }
    };

    final Kind kind;

    /** The instance fields, transient ones too. None unless the class is data. */
    final Field[] fields;

    final boolean hasOnlyFinalFields;

    private final Class<?> type;
    private @Nullable ObjectInstantiator<?> instantiator;

    private ClassLayout(Class<?> type) {
        this.type = type;
        kind = kindOf(type);
        fields = kind == Kind.DATA ? ObjectGraph.fieldsOf(type).toArray(Field[]::new) : new Field[0];
        Stream.of(fields).forEach(Field::trySetAccessible);
        hasOnlyFinalFields = Stream.of(fields).allMatch(field -> Modifier.isFinal(field.getModifiers()));
    }

    static ClassLayout of(Class<?> type) {
        return KNOWN.get(type);
    }

    /** An instance on which no constructor has run. */
    Object allocate() {
        ObjectInstantiator<?> known = instantiator;
        if (known == null) {
            known = new StdInstantiatorStrategy().newInstantiatorOf(type);
            instantiator = known;
        }
        return known.newInstance();
    }

    /** What the class holds in {@code static final} fields, and may therefore compare with {@code ==}. */
    List<Object> staticConstants() {
        return ObjectGraph.levelsOf(type)
                .filter(level -> kind == Kind.DATA && !JdkClasses.isJdkClass(level))
                .flatMap(level -> Stream.of(level.getDeclaredFields()))
                .filter(field -> Modifier.isStatic(field.getModifiers())
                        && Modifier.isFinal(field.getModifiers())
                        && field.trySetAccessible())
                .map(field -> FieldAccess.get(field, type))
                .filter(Objects::nonNull)
                .toList();
    }

    private static Kind kindOf(Class<?> type) {
        if (type.isArray()) {
            return Kind.DATA;
        } else if (Enum.class.isAssignableFrom(type)
                || JdkClasses.isImmutable(type)
                || ScalaClasses.isCanonical(type)
                || CONSTANTS.stream().anyMatch(name -> Forms.isA(type, name))) {
            return Kind.CONSTANT;
        }
        // An output stream is data if it ends in an array, and its fields will show that.
        boolean isCloseable = AutoCloseable.class.isAssignableFrom(type) && !OutputStream.class.isAssignableFrom(type);
        return isCloseable
                        || Iterator.class.isAssignableFrom(type)
                        || IdentityHashMap.class.isAssignableFrom(type)
                        || !ObjectGraph.levelsOf(type).allMatch(ClassLayout::holdsOnlyData)
                ? Kind.RESOURCE
                : Kind.DATA;
    }

    private static boolean holdsOnlyData(Class<?> level) {
        return JdkClasses.isJdkClass(level)
                ? JdkClasses.holdsOnlyData(level)
                        || level.getName().startsWith("java.util.concurrent.ConcurrentHashMap")
                : Stream.of(level.getDeclaredMethods()).noneMatch(method -> Modifier.isNative(method.getModifiers()));
    }
}
