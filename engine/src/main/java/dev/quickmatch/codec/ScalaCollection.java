package dev.quickmatch.codec;

import static java.lang.invoke.MethodType.methodType;
import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Lazy;
import dev.quickmatch.base.ScalaClasses;
import dev.quickmatch.base.Sneaky;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.util.Iterator;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.$colon$colon;
import scala.collection.immutable.List;
import scala.collection.mutable.Builder;

/**
 * The Scala collections that are rebuilt from their elements, by their companion's builder. The copy has the class and
 * the order of the original, except that Scala 2.12 keeps no order in its mutable hash tables. Ranges and wrapped
 * arrays are not here, since they are plain classes.
 */
@SuppressWarnings("ImmutableEnumChecker") // What is lazy is only looked up.
public enum ScalaCollection implements Container {
    LIST("immutable.List", "immutable.(\\$colon\\$colon|Nil\\$)"),
    VECTOR("immutable.Vector", "immutable.Vector(0\\$|[1-6])?"),
    SMALL_SET("immutable.Set", "immutable.Set\\$(EmptySet\\$|Set[1-4])"),
    SMALL_MAP("immutable.Map", "immutable.Map\\$(EmptyMap\\$|Map[1-4])"),
    HASH_SET("immutable.HashSet", "immutable.HashSet(\\$(EmptyHashSet\\$|HashSet(Collision)?1|HashTrieSet))?"),
    HASH_MAP("immutable.HashMap", "immutable.HashMap(\\$(EmptyHashMap\\$|HashMap(Collision)?1|HashTrieMap))?"),
    ARRAY_BUFFER("mutable.ArrayBuffer", "mutable.ArrayBuffer"),
    LIST_BUFFER("mutable.ListBuffer", "mutable.ListBuffer"),
    MUTABLE_SET("mutable.HashSet", "mutable.HashSet"),
    MUTABLE_MAP("mutable.HashMap", "mutable.HashMap");

    static final int TAG = 2;

    private static final String PACKAGE = "scala.collection.";
    private static final double LOAD_FACTOR = 0.75;
    private static final MethodHandle ADD = adder();
    private static final List<@Nullable Object> NIL = scala.collection.immutable.List$.MODULE$.empty();

    private static final ClassValue<Optional<ScalaCollection>> KINDS = new ClassValue<>() {
        @Override
        protected Optional<ScalaCollection> computeValue(Class<?> type) {
            return Stream.of(values())
                    .filter(kind -> type.getName().matches(PACKAGE + kind.classNames))
                    .findAny();
        }
    };

    /**
     * @param newBuilder takes the number of buckets, and gives a builder
     * @param table the array of buckets, where the builder can be told its length
     */
    private record Factory(
            MethodHandle newBuilder, @Nullable Field table) {}

    private final String classNames;
    private final boolean isImmutable;
    private final Lazy<Factory> factory;

    ScalaCollection(String name, String classNames) {
        this.classNames = classNames;
        this.isImmutable = name.startsWith("immutable.");
        this.factory = new Lazy<>(() -> factoryOf(PACKAGE + name));
    }

    static @Nullable ScalaCollection of(Class<?> type) {
        return KINDS.get(type).orElse(null);
    }

    /** The elements of any {@code scala.collection.Iterable}. */
    public static Iterator<@Nullable Object> iteratorOf(Object iterable) {
        scala.collection.Iterator<?> elements = ((scala.collection.Iterable<?>) iterable).iterator();
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return elements.hasNext();
            }

            @Override
            public @Nullable Object next() {
                return elements.next();
            }
        };
    }

    @Override
    public void describe(ByteSink out) {
        out.putByte(TAG);
        out.putString(name());
    }

    @Override
    public boolean holds(Object value) {
        return this == LIST ? value instanceof List : of(value.getClass()) == this;
    }

    @Override
    public boolean isImmutable() {
        return isImmutable;
    }

    @Override
    public int sizeOf(Object value) {
        return this == LIST ? ((List<?>) value).length() : ((scala.collection.Iterable<?>) value).size();
    }

    @Override
    public Iterator<?> elementsOf(Object value) {
        return this == LIST ? new Cells((List<?>) value) : iteratorOf(value);
    }

    @Override
    public void writeHeader(Object value, ByteSink out) {
        if (!isImmutable) {
            out.putCount(bucketsOf(value));
        }
    }

    @Override
    public Object read(int size, Coder element, ByteSource in) {
        int buckets = isImmutable ? 0 : in.getCount();
        @Nullable Object[] elements = new Object[size];
        for (int i = 0; i < size; i++) {
            elements[i] = element.read(in);
        }
        return build(elements, buckets);
    }

    /** The length of a hash table, on which its order depends. Zero if it has no such length to keep. */
    int bucketsOf(Object value) {
        Field table = factory.get().table();
        return table == null ? 0 : ((Object[]) requireNonNull(FieldAccess.get(table, value))).length;
    }

    Object build(@Nullable Object[] elements, int buckets) {
        if (this == LIST) {
            List<@Nullable Object> list = NIL;
            for (int i = elements.length - 1; i >= 0; i--) {
                list = new $colon$colon<>(elements[i], list);
            }
            return list;
        }
        try {
            Builder<?, ?> builder = (Builder<?, ?>) factory.get().newBuilder().invokeExact(buckets);
            for (Object element : elements) {
                ADD.invokeExact(builder, element);
            }
            return builder.result();
        } catch (Throwable e) {
            throw Sneaky.rethrow(e);
        }
    }

    /** The method's result has another type in each version of Scala. */
    private static MethodHandle adder() {
        try {
            return MethodHandles.lookup()
                    .unreflect(Builder.class.getMethod("$plus$eq", Object.class))
                    .asType(methodType(void.class, Builder.class, Object.class));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Factory factoryOf(String name) {
        try {
            Class<?> companion = Class.forName(name + "$");
            Field table = PlainClass.instanceFields(Class.forName(name))
                    .filter(field -> field.getName().endsWith("$$table") && field.trySetAccessible())
                    .findAny()
                    .orElse(null);
            Class<?>[] parameters = table == null ? new Class<?>[0] : new Class<?>[] {int.class, double.class};
            MethodHandle method = MethodHandles.lookup()
                    .unreflect(companion.getMethod("newBuilder", parameters))
                    .bindTo(requireNonNull(ScalaClasses.instanceField(companion))
                            .get(null));
            MethodHandle ofBuckets = table == null
                    ? MethodHandles.dropArguments(method, 0, int.class)
                    : MethodHandles.insertArguments(method, 1, LOAD_FACTOR);
            return new Factory(ofBuckets.asType(methodType(Builder.class, int.class)), table);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A list's own iterator is shared with other sequences, so the JIT would not see through it. */
    private static final class Cells implements Iterator<@Nullable Object> {
        private List<?> rest;

        Cells(List<?> list) {
            rest = list;
        }

        @Override
        public boolean hasNext() {
            return rest instanceof $colon$colon;
        }

        @Override
        public @Nullable Object next() {
            $colon$colon<?> cell = ($colon$colon<?>) rest;
            rest = cell.tail();
            return cell.head();
        }
    }
}
