package dev.quickmatch.codec;

import dev.quickmatch.base.ScalaClasses;
import dev.quickmatch.config.SerialKeys;
import dev.quickmatch.config.Settings;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the {@link Form} of a class, by the rules of the job's serialiser. Hadoop's and Avro's classes are recognised
 * by name, so that a job without them loads neither library. Safe for any thread.
 */
final class Forms {
    private static final String WRITABLE = "org.apache.hadoop.io.Writable";

    private final ClassLoader loader;
    private final Settings settings;
    private final boolean isKryo;
    private final Map<Class<?>, Optional<Form>> special = new ConcurrentHashMap<>();
    private final Map<Class<?>, Optional<Form>> byMethods = new ConcurrentHashMap<>();

    Forms(ClassLoader loader, Settings settings) {
        this.loader = loader;
        this.settings = settings;
        this.isKryo = settings.get(SerialKeys.SERIALIZER) != SerialKeys.Serializer.JAVA;
    }

    /** Null if only Java serialisation, or a user's Kryo serialiser, knows how to copy the class. */
    @Nullable
    Form of(Class<?> type) {
        Form form = ScalaClasses.isValue(type) ? ScalaForms.of(type) : ofSpecial(type);
        return form != null || isKnownView(type) ? form : PlainClass.of(type);
    }

    /** The form of a class that is not to be copied as Java serialisation would copy it. */
    @Nullable
    Form ofSpecial(Class<?> type) {
        return remembered(special, type, this::choose);
    }

    /** The form that goes through the class's methods, whether or not this job would choose it. */
    @Nullable
    Form ofMethods(Class<?> type) {
        return remembered(byMethods, type, this::findByMethods);
    }

    /**
     * The form to try if the first way of writing the class fails. A {@link StateAndFieldsForm} then writes its state
     * alone. Null if there is no other way than Java's.
     */
    @Nullable
    Form ofFallback(Class<?> type) {
        Form methods = ofMethods(type);
        if (methods instanceof CollectionForm) {
            boolean isJavas = isSerializable(type) && (!isKryo || SerialHooks.hasSerialForm(type));
            return isJavas || Constructors.withoutParameters(type) == null ? null : methods;
        } else if (methods instanceof StateAndFieldsForm) {
            return methods;
        }
        // Hooks that were obeyed may throw, which Kryo would never have noticed.
        return isKryo && ofSpecial(type) == null && PlainClass.of(type) == null ? PlainClass.ofFields(type) : null;
    }

    /**
     * A form for a serialisable object that Java must not write, since it would call the {@code writeReplace} of a part
     * before asking for that part's stand-in.
     */
    @Nullable
    Form ofHolder(Object value) {
        Class<?> type = value.getClass();
        if (!isKryo) {
            return null;
        } else if (type == ArrayList.class) {
            return ((List<?>) value).stream().anyMatch(this::escapesItsForm) ? ofMethods(type) : null;
        } else if (type == HashMap.class || type == LinkedHashMap.class) {
            return ((Map<?, ?>) value).values().stream().anyMatch(this::escapesItsForm) ? ofMethods(type) : null;
        }
        PlainClass plain = PlainClass.of(type);
        return plain != null && Stream.of(plain.partsOf(value)).anyMatch(this::escapesItsForm) ? plain : null;
    }

    private boolean escapesItsForm(@Nullable Object part) {
        return part != null && ofSpecial(part.getClass()) instanceof PlainClass plain && plain.isReplacedInJava;
    }

    static boolean isKnownView(Class<?> type) {
        return !isSerializable(type) && CollectionViews.isKnown(type);
    }

    private static @Nullable Form remembered(
            Map<Class<?>, Optional<Form>> known, Class<?> type, Function<Class<?>, @Nullable Form> find) {
        Optional<Form> form = known.get(type);
        if (form == null) {
            try {
                form = Optional.ofNullable(find.apply(type));
            } catch (LinkageError e) {
                // A signature names a class that is absent. Java serialisation may still manage.
                form = Optional.empty();
            }
            known.put(type, form);
        }
        return form.orElse(null);
    }

    private @Nullable Form findByMethods(Class<?> type) {
        Form form = null;
        Field singleton = ScalaClasses.instanceField(type);
        if (singleton != null) {
            form = new SingletonForm(singleton);
        } else if (JdkClasses.isJdkClass(type)) {
            form = JdkForms.of(type);
        } else if (isA(type, WRITABLE)) {
            form = WritableForm.of(type, loader, settings);
        } else if (isA(type, SchemaForm.SCHEMA)) {
            form = new SchemaForm(type);
        } else if (type.getName().equals("org.apache.avro.util.Utf8")
                || isA(type, "org.apache.avro.generic.GenericContainer")) {
            form = AvroForms.of(type);
        }
        return form == null && CollectionForm.covers(type) ? new CollectionForm(type) : form;
    }

    private @Nullable Form choose(Class<?> type) {
        // A plain Object serves as a lock or a marker, which only Kryo copies.
        if (isKnownView(type)
                || (type == Object.class && !isKryo)
                || (JdkClasses.isJdkClass(type) && isSerializable(type))) {
            return null;
        }
        Form methods = ofMethods(type);
        if (methods != null && isNeeded(methods)) {
            return methods;
        } else if (PlainClass.of(type) != null) {
            return null;
        } else if (!isSerializable(type)) {
            Form fields = PlainClass.ofFields(type);
            return fields != null ? fields : methods;
        }
        // Kryo calls none of Java's hooks. They are obeyed all the same where fields alone would give a broken copy.
        boolean needsHooks = (ObjectGraph.hasTransientField(type) && !SerialHooks.loseAParent(type))
                || SerialHooks.mayBeCanonical(type)
                || SerialHooks.hasScalasForm(type);
        return isKryo && !needsHooks && !PlainClass.isPlainButForItsParent(type) ? PlainClass.ofFields(type) : null;
    }

    /** Whether the fields alone, or Java serialisation, would lose something that this form keeps. */
    private boolean isNeeded(Form methods) {
        Class<?> type = methods.type;
        if (methods instanceof CollectionForm) {
            // Adding the elements to a new instance would lose the comparator of one of the JDK's classes.
            boolean isSorted = Stream.of(TreeMap.class, TreeSet.class, PriorityQueue.class)
                    .anyMatch(sorted -> sorted.isAssignableFrom(type));
            return ObjectGraph.hasTransientField(type)
                    && (!isSerializable(type) || (isKryo && !isSorted && !SerialHooks.hasSerialForm(type)));
        } else if (methods instanceof StateAndFieldsForm) {
            return WritableForm.isNeededFor(type) && (isKryo || !SerialHooks.hasSerialForm(type));
        }
        return !isKryo || !methods.omitsFields();
    }

    private static boolean isSerializable(Class<?> type) {
        return Serializable.class.isAssignableFrom(type);
    }

    static boolean isA(@Nullable Class<?> type, String ancestor) {
        if (type == null) {
            return false;
        }
        for (Class<?> implemented : type.getInterfaces()) {
            if (isA(implemented, ancestor)) {
                return true;
            }
        }
        return type.getName().equals(ancestor) || isA(type.getSuperclass(), ancestor);
    }
}
