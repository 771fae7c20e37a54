package dev.quickmatch.codec;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Registration;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.SerializerFactory;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.serializers.ClosureSerializer;
import com.esotericsoftware.kryo.serializers.FieldSerializer;
import com.esotericsoftware.kryo.util.DefaultClassResolver;
import com.esotericsoftware.kryo.util.DefaultInstantiatorStrategy;
import com.esotericsoftware.kryo.util.MapReferenceResolver;
import dev.quickmatch.base.ScalaClasses;
import java.lang.reflect.InvocationHandler;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objenesis.instantiator.ObjectInstantiator;
import org.objenesis.strategy.StdInstantiatorStrategy;
import scala.Tuple2;

/**
 * A Kryo that writes a class only if the program chose a serialiser for it, or if it is known to copy it faithfully.
 * It hands any other class to a serialiser that stands for Java's. Used by one thread at a time.
 */
@SuppressWarnings("rawtypes") // Kryo's signatures.
final class CheckedKryo extends Kryo {
    private static final List<Class<?>> SAFE = List.of(
            ArrayList.class,
            LinkedList.class,
            ArrayDeque.class,
            HashSet.class,
            LinkedHashSet.class,
            HashMap.class,
            BigInteger.class,
            BigDecimal.class,
            Instant.class,
            LocalDate.class,
            LocalTime.class,
            LocalDateTime.class,
            Object[].class,
            byte[].class,
            int[].class,
            long[].class,
            double[].class,
            String[].class);

    /** Kryo gives the numbers below this to the primitives and {@code String}. */
    private static final int BUILT_IN_IDS = 9;

    private final Codecs codecs;
    private final boolean isPortable;
    private final Serializer<?> byJava;
    private final Set<Serializer<?>> engineSerializers = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Map<Class<?>, Serializer<?>> stock = new HashMap<>();
    private final Set<Object> openCollections = Collections.newSetFromMap(new IdentityHashMap<>(2));

    /** The classes whose subclasses the program gave a default serialiser. Null while Kryo adds its own. */
    private final @Nullable List<Class<?>> usersDefaults;

    /** The classes that the program has registered. */
    private final List<Class<?>> usersRegistrations = new ArrayList<>();

    private boolean hasUsersFallback;
    private final boolean isSetUp;

    /**
     * @param isPortable whether the bytes must not depend on the order of registrations, fields or enum constants
     */
    CheckedKryo(Codecs codecs, boolean isPortable, Serializer<?> byJava) {
        super(isPortable ? new ByName() : new DefaultClassResolver(), null);
        setReferenceResolver(new References());
        this.codecs = codecs;
        this.isPortable = isPortable;
        this.byJava = byJava;
        this.usersDefaults = new ArrayList<>();
        engineSerializers.add(byJava);
        for (int id = 0; id < BUILT_IN_IDS; id++) {
            engineSerializers.add(getRegistration(id).getSerializer());
        }
        setClassLoader(codecs.loader());
        setRegistrationRequired(false);
        setOptimizedGenerics(false);
        setInstantiatorStrategy(new StdInstantiatorStrategy());
        // The program goes first, since it may want particular numbers for its classes.
        codecs.kryo.applyTo(this);
        isSetUp = true;
        for (Class<?> type : List.copyOf(usersRegistrations)) {
            if (isLeftToJava(type) && isRegisteredByUser(type)) {
                getRegistration(type).setSerializer(getDefaultSerializer(type));
            }
        }
        // As in Spark, a constructor without parameters comes before any strategy.
        setInstantiatorStrategy(new DefaultInstantiatorStrategy(getInstantiatorStrategy()));
        setRegistrationRequired(false);
        setReferences(true);
        setAutoReset(true);
        SAFE.forEach(this::register);
        register(Tuple2.class);
        register(ClosureSerializer.Closure.class, byJava);
        register(InvocationHandler.class, byJava);
    }

    boolean isRegisteredByUser(Class<?> type) {
        return !engineSerializers.contains(getSerializer(type));
    }

    /** The class of a serialiser, as a checkpoint may name it. */
    static String publicNameOf(Serializer<?> serializer) {
        return (serializer instanceof Fields ? FieldSerializer.class : serializer.getClass()).getName();
    }

    /** Registers a serialiser that is the engine's own. */
    void registerInternal(Class<?> type, Serializer<?> serializer) {
        engineSerializers.add(serializer);
        register(type, serializer);
    }

    @Override
    public Serializer<?> getDefaultSerializer(Class type) {
        noteRegistration(type);
        Serializer<?> serializer = isSetUp && isLeftToJava(type) ? null : usersSerializerOf(type);
        if (serializer == null) {
            serializer = enginesSerializerOf(type);
            engineSerializers.add(serializer);
        }
        return serializer;
    }

    @Override
    public Registration register(Class type, Serializer serializer) {
        noteRegistration(type);
        return super.register(type, serializer);
    }

    @Override
    public Registration register(Registration registration) {
        noteRegistration(registration.getType());
        return super.register(registration);
    }

    private void noteRegistration(Class<?> type) {
        if (usersDefaults != null && !isSetUp) {
            usersRegistrations.add(type);
        }
    }

    /** Inside a Java stream, Kryo runs only where a serialiser of the program's has been chosen. */
    private boolean isLeftToJava(Class<?> type) {
        return !isPortable && codecs.kryo.leavesToJava(type);
    }

    private @Nullable Serializer<?> usersSerializerOf(Class<?> type) {
        if (codecs.kryo.declaresSerializer(type)
                || (usersDefaults != null && usersDefaults.stream().anyMatch(base -> base.isAssignableFrom(type)))) {
            return super.getDefaultSerializer(type);
        } else if (hasUsersFallback && takesFallback(type)) {
            return newDefaultSerializer(type);
        }
        return codecs.kryo.needsFieldSerializer(type) ? new Fields(type) : null;
    }

    /** Whether Spark's Kryo would have no particular serialiser for the class. */
    private boolean takesFallback(Class<?> type) {
        Form special = codecs.forms.ofSpecial(type);
        return !JdkClasses.isJdkClass(type)
                && !type.isArray()
                && !type.isRecord()
                && !Enum.class.isAssignableFrom(type)
                && !CollectionForm.covers(type)
                && !ScalaClasses.isInLibrary(type)
                && (special == null || special instanceof PlainClass);
    }

    private Serializer<?> enginesSerializerOf(Class<?> type) {
        if (!isPortable && (type == HashSet.class || type == HashMap.class)) {
            return HashedSerializers.of(type);
        } else if (type.isArray() || SAFE.contains(type)) {
            return super.getDefaultSerializer(type);
        } else if (Enum.class.isAssignableFrom(type)) {
            return isPortable ? byJava : super.getDefaultSerializer(type);
        }
        ScalaCollection collection =
                !isPortable && ScalaClasses.isInCollections(type) ? ScalaCollection.of(type) : null;
        if (collection != null) {
            return new ScalaCollectionSerializer(collection, openCollections);
        }
        Form form = codecs.forms.of(type);
        if (form instanceof PlainClass plain
                && plain.inheritsNoJdkField()
                && !type.isRecord()
                && !(isPortable && isSetUp)) {
            return new Fields(type);
        }
        return form == null || isPortable ? byJava : new FormSerializer(form);
    }

    @Override
    public void writeObject(Output out, Object value) {
        writeObject(out, value, withoutClass(value.getClass()));
    }

    @Override
    public <T> T readObject(Input in, Class<T> type) {
        return readObject(in, type, withoutClass(type));
    }

    /** Users' serialisers write any list or map this way and read it as another, which Kryo's own forms allow. */
    private Serializer<?> withoutClass(Class<?> type) {
        Serializer<?> serializer = getSerializer(type);
        return engineSerializers.contains(serializer) && JdkClasses.isJdkClass(type) && CollectionForm.covers(type)
                ? stock.computeIfAbsent(type, this::stockSerializerOf)
                : serializer;
    }

    /** Kryo 4 has no form of its own for {@code List.of} and its like. */
    private Serializer<?> stockSerializerOf(Class<?> type) {
        boolean isImmutable = type.getName().startsWith("java.util.ImmutableCollections");
        Class<?> ordinary = Map.class.isAssignableFrom(type) ? HashMap.class : ArrayList.class;
        return super.getDefaultSerializer(isImmutable ? ordinary : type);
    }

    @Override
    protected ObjectInstantiator<?> newInstantiator(Class type) {
        return codecs.forms.of(type) instanceof PlainClass plain && !isRegisteredByUser(type)
                ? plain::instantiate
                : super.newInstantiator(type);
    }

    @Override
    public void addDefaultSerializer(Class type, Serializer serializer) {
        super.addDefaultSerializer(type, serializer);
        noteDefault(type);
    }

    @Override
    public void addDefaultSerializer(Class type, SerializerFactory factory) {
        super.addDefaultSerializer(type, factory);
        noteDefault(type);
    }

    @Override
    public void addDefaultSerializer(Class type, Class<? extends Serializer> serializer) {
        super.addDefaultSerializer(type, serializer);
        noteDefault(type);
    }

    private void noteDefault(Class<?> type) {
        if (usersDefaults != null) {
            usersDefaults.add(type);
        }
    }

    @Override
    public void setDefaultSerializer(SerializerFactory factory) {
        super.setDefaultSerializer(factory);
        hasUsersFallback = true;
    }

    @Override
    public void setDefaultSerializer(Class<? extends Serializer> serializer) {
        super.setDefaultSerializer(serializer);
        hasUsersFallback = true;
    }

    /**
     * Writes every field, synthetic ones too. It counts as the program's own serialiser once a registrator adjusts it.
     */
    private final class Fields extends FieldSerializer<Object> {
        Fields(Class<?> type) {
            super(CheckedKryo.this, type, withSyntheticFields());
        }

        @Override
        public CachedField getField(String name) {
            engineSerializers.remove(this);
            return super.getField(name);
        }

        @Override
        public void removeField(String name) {
            engineSerializers.remove(this);
            super.removeField(name);
        }

        @Override
        public void removeField(CachedField field) {
            engineSerializers.remove(this);
            super.removeField(field);
        }
    }

    private static FieldSerializer.FieldSerializerConfig withSyntheticFields() {
        FieldSerializer.FieldSerializerConfig config = new FieldSerializer.FieldSerializerConfig();
        config.setIgnoreSyntheticFields(false);
        return config;
    }

    /** Leaves a graph to Java if it refers to a collection from within, which Kryo would read as null. */
    private final class References extends MapReferenceResolver {
        @Override
        public int getWrittenId(Object object) {
            int id = super.getWrittenId(object);
            if (id >= 0 && openCollections.contains(object)) {
                byJava.write(CheckedKryo.this, null, null);
            }
            return id;
        }
    }

    /** Writes a class's name even if it has a number. */
    private static final class ByName extends DefaultClassResolver {
        @Override
        public Registration writeClass(Output out, @Nullable Class type) {
            Registration registration = type == null ? null : kryo.getRegistration(type);
            if (registration == null || registration.getId() < BUILT_IN_IDS) {
                return super.writeClass(out, type);
            }
            writeName(out, registration.getType(), registration);
            return registration;
        }
    }
}
