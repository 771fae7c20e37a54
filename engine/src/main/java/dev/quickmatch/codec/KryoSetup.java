package dev.quickmatch.codec;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.SerializerFactory;
import com.esotericsoftware.kryo.serializers.FieldSerializer;
import dev.quickmatch.base.Sneaky;
import dev.quickmatch.config.SerialKeys;
import dev.quickmatch.config.Setting;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a program has told Kryo, by settings or in its classes. Its classes are loaded at first use, when their jars
 * have arrived. Safe for any thread.
 */
final class KryoSetup {
    static final List<Setting<?>> SETTINGS =
            List.of(SerialKeys.SERIALIZER, SerialKeys.KRYO_REGISTRATORS, SerialKeys.KRYO_CLASSES);

    private static final Pattern LIBRARY = Pattern.compile("com.esotericsoftware|com.twitter.chill|org.objenesis");
    private static final String ADVICE = "Spark has Kryo 4 with Chill, and Quickmatch has Kryo 5 alone. Keep to what"
            + " both have, or compile against com.esotericsoftware:kryo 5.";
    private static final String SPARK_CLASS = "(\\[+L)?org\\.apache\\.spark\\..*";
    private static final int MAX_CAUSES = 32;

    /** When a serialiser of the program's writes a class. */
    private enum Use {
        NEVER,
        IF_JAVA_FAILS,
        ALWAYS
    }

    private final ClassLoader loader;
    private final Settings settings;
    private final Forms forms;
    private final boolean isChosen;

    /** A job that names a registrator and no serialiser has chosen Kryo for the classes that it registers. */
    private final boolean isJavaChosen;

    private final boolean honoursClassSerializers;
    private final List<String> registrators;
    private final List<String> classes;
    private final Predicate<Class<?>> isRegisteredByUser;
    private final Map<Class<?>, Use> known = new ConcurrentHashMap<>();

    /**
     * @param isRegisteredByUser asks a Kryo that has been set up
     * @param honoursClassSerializers whether a class may choose its own serialiser
     */
    KryoSetup(
            ClassLoader loader,
            Settings settings,
            Forms forms,
            Predicate<Class<?>> isRegisteredByUser,
            boolean honoursClassSerializers) {
        this.honoursClassSerializers = honoursClassSerializers;
        this.loader = loader;
        this.settings = settings;
        this.forms = forms;
        this.isChosen = settings.get(SerialKeys.SERIALIZER) != SerialKeys.Serializer.JAVA;
        this.registrators = settings.get(SerialKeys.KRYO_REGISTRATORS);
        this.isJavaChosen =
                !isChosen && (registrators.isEmpty() || settings.values().containsKey(SerialKeys.SERIALIZER.key()));
        this.classes = settings.get(SerialKeys.KRYO_CLASSES);
        this.isRegisteredByUser = isRegisteredByUser;
    }

    /** Whether the program chose how Kryo writes this class. Then nothing else may write it. */
    boolean hasOwnSerializer(Class<?> type) {
        return useOf(type) == Use.ALWAYS;
    }

    /** Whether the program has a Kryo serialiser for a class that Java serialisation tries first. */
    boolean hasFallbackSerializer(Class<?> type) {
        return useOf(type) == Use.IF_JAVA_FAILS;
    }

    /** Whether the job chose Java serialisation, and that has no reason to lose a part of this class. */
    boolean leavesToJava(Class<?> type) {
        return isJavaChosen
                && Serializable.class.isAssignableFrom(type)
                && (!ObjectGraph.hasTransientField(type) || SerialHooks.hasSerialForm(type));
    }

    private Use useOf(Class<?> type) {
        Use answer = known.get(type);
        if (answer == null) {
            boolean exists = (registrators.isEmpty() && classes.isEmpty() && !isSerializerOwn())
                    ? (declaresSerializer(type) || needsFieldSerializer(type))
                    : isRegisteredByUser.test(type);
            answer = !exists ? Use.NEVER : leavesToJava(type) ? Use.IF_JAVA_FAILS : Use.ALWAYS;
            known.put(type, answer);
        }
        return answer;
    }

    boolean declaresSerializer(Class<?> type) {
        return honoursClassSerializers
                && (KryoSerializable.class.isAssignableFrom(type) || type.isAnnotationPresent(DefaultSerializer.class));
    }

    /** Whether the program chose Kryo, whose rules give another copy of this class than Java's would. */
    boolean needsFieldSerializer(Class<?> type) {
        if (!isChosen || forms.ofSpecial(type) != null || CollectionForm.covers(type)) {
            return false;
        }
        PlainClass plain = PlainClass.of(type);
        if (plain == null) {
            return PlainClass.isPlainButForItsParent(type);
        }
        return !type.isRecord()
                && (initialisesTransients(type) || Stream.of(plain.fields).anyMatch(KryoSetup::isAnnotatedForKryo));
    }

    /** Kryo runs the constructor that Java skips. */
    private static boolean initialisesTransients(Class<?> type) {
        return Serializable.class.isAssignableFrom(type)
                && ObjectGraph.hasTransientField(type)
                && Constructors.withoutParameters(type) != null;
    }

    private static boolean isAnnotatedForKryo(Field field) {
        FieldSerializer.Bind bind = field.getAnnotation(FieldSerializer.Bind.class);
        if (bind != null
                && bind.serializer() == Serializer.class
                && bind.valueClass() == Object.class
                && bind.serializerFactory() == SerializerFactory.class) {
            throw new UsageException("The @Bind of " + field + " names no serialiser that Kryo 5 can see. " + ADVICE);
        }
        return Stream.of(field.getAnnotations())
                .anyMatch(annotation ->
                        LIBRARY.matcher(annotation.annotationType().getName()).lookingAt());
    }

    /** Throws {@link UsageException} with the name and the setting that are at fault. */
    void applyTo(Kryo kryo) {
        for (String name : registrators) {
            Class<?> type = load(name, SerialKeys.KRYO_REGISTRATORS);
            Constructor<?> constructor = Constructors.withoutParameters(type);
            if (constructor == null || !KryoRegistration.class.isAssignableFrom(type)) {
                throw new UsageException(subject(name, SerialKeys.KRYO_REGISTRATORS)
                        + " must implement KryoRegistrator and have a constructor without parameters.");
            }
            try {
                ((KryoRegistration) Constructors.call(constructor)).registerClasses(kryo);
            } catch (RuntimeException | LinkageError e) {
                throw new UsageException(subject(name, SerialKeys.KRYO_REGISTRATORS) + " failed: " + explain(e), e);
            }
        }
        for (String name : classes) {
            // Programs list Spark's own classes because Spark demands it. Those that we lack never occur.
            if (!name.matches(SPARK_CLASS) || loader.getResource(elementFile(name)) != null) {
                kryo.register(load(name, SerialKeys.KRYO_CLASSES));
            }
        }
        if (isSerializerOwn()) {
            String name = requireNonNull(settings.values().get(SerialKeys.SERIALIZER.key()))
                    .strip();
            Class<?> type = load(name, SerialKeys.SERIALIZER);
            try {
                ServiceLoader.load(SerializerAdapter.class, KryoSetup.class.getClassLoader())
                        .findFirst()
                        .orElseThrow()
                        .setUp(kryo, type, settings);
            } catch (LinkageError e) {
                throw new UsageException(subject(name, SerialKeys.SERIALIZER) + " failed: " + explain(e), e);
            }
        }
    }

    private boolean isSerializerOwn() {
        return settings.get(SerialKeys.SERIALIZER) == SerialKeys.Serializer.OWN;
    }

    private static String elementFile(String className) {
        return className.replaceAll("^\\[+L|;$", "").replace('.', '/') + ".class";
    }

    private Class<?> load(String name, Setting<?> setting) {
        try {
            return Class.forName(name, false, loader);
        } catch (ClassNotFoundException e) {
            throw new UsageException(
                    subject(name, setting) + " is missing. Check the name, and ship its jar with --jars.", e);
        } catch (LinkageError e) {
            throw new UsageException(subject(name, setting) + " cannot be loaded: " + explain(e), e);
        }
    }

    private static String subject(String name, Setting<?> setting) {
        return "The class " + name + ", named in " + setting.key() + ",";
    }

    private static String explain(Throwable failure) {
        return mismatchIn(failure).orElse(failure.toString());
    }

    /** Throws the failure of a serialiser again, with the reason if it was compiled against another Kryo. */
    static RuntimeException rethrow(Throwable failure) {
        throw Sneaky.rethrow(mismatchIn(failure)
                .<Throwable>map(reason -> new UsageException("A Kryo serialiser failed: " + reason, failure))
                .orElse(failure));
    }

    private static Optional<String> mismatchIn(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MAX_CAUSES)
                .filter(cause -> (cause instanceof LinkageError || cause instanceof TypeNotPresentException)
                        && LIBRARY.matcher(cause.toString()).find())
                .findFirst()
                .map(cause -> "it uses something that Kryo 5 does not have (" + cause + ").\n" + ADVICE);
    }
}
