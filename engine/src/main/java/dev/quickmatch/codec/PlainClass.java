package dev.quickmatch.codec;

import com.esotericsoftware.kryo.KryoSerializable;
import java.io.Serializable;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.AbstractList;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objenesis.instantiator.ObjectInstantiator;
import org.objenesis.strategy.StdInstantiatorStrategy;

/** A class or record that is copied by its fields, without the transient ones. */
public final class PlainClass extends Form {

    /** JDK classes whose only fields are caches. */
    private static final Set<Class<?>> STATELESS = Set.of(AbstractList.class, AbstractMap.class);

    private static final ClassValue<Optional<PlainClass>> KNOWN = new ClassValue<>() {
        @Override
        protected Optional<PlainClass> computeValue(Class<?> type) {
            try {
                return hasOnlyFields(type) ? Optional.of(new PlainClass(type)) : Optional.empty();
            } catch (ReflectiveOperationException | LinkageError e) {
                // A signature names a class that is absent. Java serialisation may still manage.
                return Optional.empty();
            }
        }
    };

    /** The fields that are neither static nor transient; a record's in the order of its components. */
    final Field[] fields;

    private final List<String> names;
    private final boolean isRecord;
    private final boolean isPlainInJava;
    final boolean isReplacedInJava;

    /** A record's canonical constructor; otherwise one without parameters, or null if none is to run. */
    final @Nullable Constructor<?> constructor;

    private final ObjectInstantiator<?> withoutConstructor;

    private PlainClass(Class<?> type) throws ReflectiveOperationException {
        super(type);
        isRecord = type.isRecord();
        isPlainInJava = isOnlyOwnFields(type) && !hasParentThatJavaSkips(type);
        isReplacedInJava = SerialHooks.hasHook(type, "writeReplace");
        if (isRecord) {
            RecordComponent[] components = type.getRecordComponents();
            fields = new Field[components.length];
            for (int i = 0; i < fields.length; i++) {
                fields[i] = type.getDeclaredField(components[i].getName());
            }
            constructor = type.getDeclaredConstructor(
                    Stream.of(fields).map(Field::getType).toArray(Class<?>[]::new));
            constructor.setAccessible(true);
        } else {
            fields = nonTransientFields(type).toArray(Field[]::new);
            // Java runs no constructor of a serialisable class. Others are written for Kryo, which runs this one.
            constructor = isPlainInJava && Serializable.class.isAssignableFrom(type)
                    ? null
                    : Constructors.withoutParameters(type);
        }
        Stream.of(fields).forEach(Field::trySetAccessible);
        names = namesOf(fields);
        withoutConstructor = new StdInstantiatorStrategy().newInstantiatorOf(type);
    }

    /** Null unless Java serialisation would copy the class in this same way, or would refuse it. */
    public static @Nullable PlainClass of(Class<?> type) {
        PlainClass form = ofFields(type);
        return form != null && form.isPlainInJava ? form : null;
    }

    /** By Kryo's rules, which know nothing of serial forms. Null if the fields are not all there is to the class. */
    static @Nullable PlainClass ofFields(Class<?> type) {
        return KNOWN.get(type).orElse(null);
    }

    /** The fields that are not transient, the class's own before its parents'. */
    static Stream<Field> nonTransientFields(Class<?> type) {
        return ObjectGraph.levelsOf(type)
                .flatMap(level -> instanceFields(level)
                        .filter(field -> !Modifier.isTransient(field.getModifiers()))
                        .sorted(Comparator.comparing(Field::getName)));
    }

    /** A field that another one hides is named with its class. */
    static List<String> namesOf(Field[] fields) {
        List<String> names = new ArrayList<>();
        for (Field field : fields) {
            boolean isHidden = names.contains(field.getName());
            names.add(isHidden ? field.getDeclaringClass().getName() + "." + field.getName() : field.getName());
        }
        return names;
    }

    /** The JDK's fields may be closed to reflection, and so to Kryo and to method handles. */
    boolean inheritsNoJdkField() {
        return ObjectGraph.fieldsOf(type).stream().noneMatch(field -> JdkClasses.isJdkClass(field.getDeclaringClass()));
    }

    @Override
    int size(Object value) {
        return fields.length;
    }

    @Override
    @Nullable
    Object part(Object value, int index) {
        return FieldAccess.get(fields[index], value);
    }

    @Override
    Object rebuild(@Nullable Object[] parts) {
        if (isRecord) {
            return instantiate(parts);
        }
        Object instance = instantiate();
        fill(instance, parts);
        return instance;
    }

    @Override
    @Nullable
    Object blank() {
        return isRecord ? null : instantiate();
    }

    @Override
    void fill(Object blank, @Nullable Object[] parts) {
        for (int i = 0; i < fields.length; i++) {
            FieldAccess.set(fields[i], blank, parts[i]);
        }
    }

    @Override
    boolean hasIdentity() {
        return !isTuple(type) && !type.getName().equals("scala.Some") && !OptionalValue.class.isAssignableFrom(type);
    }

    @Override
    List<String> names() {
        return names;
    }

    @Override
    @Nullable
    Object defaultOf(int index) {
        return Array.get(Array.newInstance(fields[index].getType(), 1), 0);
    }

    /** A record of these components, or, given none, an object whose fields are still to be set. */
    Object instantiate(@Nullable Object... components) {
        return constructor == null ? withoutConstructor.newInstance() : Constructors.call(constructor, components);
    }

    public static boolean isTuple(Class<?> type) {
        return type.getName().startsWith("scala.Tuple");
    }

    /** Whether the class would be plain, if only Java serialisation kept the fields of all its parents. */
    static boolean isPlainButForItsParent(Class<?> type) {
        return ofFields(type) != null && hasParentThatJavaSkips(type) && isOnlyOwnFields(type);
    }

    public static Stream<Field> instanceFields(Class<?> level) {
        return Arrays.stream(level.getDeclaredFields()).filter(field -> !Modifier.isStatic(field.getModifiers()));
    }

    private static boolean hasOnlyFields(Class<?> type) {
        return !type.isArray()
                && !Modifier.isAbstract(type.getModifiers())
                && !type.isHidden()
                && !(JdkClasses.isJdkClass(type) && (type.isRecord() || !JdkClasses.holdsOnlyData(type)))
                && ObjectGraph.levelsOf(type)
                        .filter(level -> JdkClasses.isJdkClass(level) && hasState(level))
                        .allMatch(level -> JdkClasses.holdsOnlyData(level)
                                && instanceFields(level)
                                        .noneMatch(field -> Modifier.isTransient(field.getModifiers())));
    }

    private static boolean isOnlyOwnFields(Class<?> type) {
        return !JdkClasses.isJdkClass(type)
                && !KryoSerializable.class.isAssignableFrom(type)
                && !SerialHooks.hasSerialForm(type)
                && ObjectGraph.levelsOf(type).noneMatch(level -> JdkClasses.isJdkClass(level) && hasState(level));
    }

    /** Java leaves the state of a parent that is not serialisable to that parent's constructor. */
    static boolean hasParentThatJavaSkips(Class<?> type) {
        return Serializable.class.isAssignableFrom(type)
                && ObjectGraph.levelsOf(type)
                        .anyMatch(level -> !Serializable.class.isAssignableFrom(level) && hasState(level));
    }

    private static boolean hasState(Class<?> level) {
        return !STATELESS.contains(level) && instanceFields(level).findAny().isPresent();
    }
}
