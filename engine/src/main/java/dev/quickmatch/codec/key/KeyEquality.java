package dev.quickmatch.codec.key;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.base.ScalaClasses;
import dev.quickmatch.codec.FieldAccess;
import dev.quickmatch.codec.JdkClasses;
import dev.quickmatch.codec.ObjectGraph;
import dev.quickmatch.codec.OptionalValue;
import dev.quickmatch.codec.PlainClass;
import dev.quickmatch.codec.ScalaCollection;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import scala.Product;
import scala.Tuple2;
import scala.runtime.BoxesRunTime;

/**
 * When two keys are the same. A key's own {@code equals} and {@code hashCode} decide, except where those depend on the
 * JVM: arrays, enums and Scala's objects go by content, as do the tuples, lists, optionals, records, case classes and
 * sequences that hold them. One of those with an {@code equals} of its own decides for itself.
 */
public final class KeyEquality {
    private enum Kind {
        OWN,
        ENUM,
        SINGLETON,
        ARRAY,
        TUPLE,
        CASE_CLASS,
        LIST,
        SEQUENCE,
        OPTIONAL,
        RECORD
    }

    /** Classes whose equality is that of their one field. */
    private static final Set<String> WRAPPERS = Set.of(
            "org.apache.avro.mapred.AvroWrapper", "org.apache.avro.mapred.AvroKey", "org.apache.avro.mapred.AvroValue");

    private static final ClassValue<Kind> KINDS = new ClassValue<>() {
        @Override
        protected Kind computeValue(Class<?> type) {
            if (type.isArray()) {
                return Kind.ARRAY;
            } else if (Enum.class.isAssignableFrom(type)) {
                return Kind.ENUM;
            } else if (type == Optional.class) {
                return Kind.OPTIONAL;
            } else if (Product.class.isAssignableFrom(type) && inheritsEquality(type, PlainClass::isTuple)) {
                // A specialised tuple adds fields for its primitives, and so is known to hold nothing else.
                return ScalaClasses.isInLibrary(type) && type.getName().endsWith("$sp") ? Kind.OWN : Kind.TUPLE;
            } else if (ScalaClasses.isSingleton(type)) {
                return inherits(type, owner -> owner == Object.class, "hashCode") ? Kind.SINGLETON : Kind.OWN;
            } else if (isScalaSequence(type)) {
                return Kind.SEQUENCE;
            } else if (Product.class.isAssignableFrom(type)
                    && inheritsEquality(type, owner -> mayHoldContent(owner) && CaseClassEquals.isGenerated(owner))) {
                return Kind.CASE_CLASS;
            } else if (List.class.isAssignableFrom(type) && inheritsEquality(type, KeyEquality::comparesAsList)) {
                return Kind.LIST;
            } else if (OptionalValue.class.isAssignableFrom(type) || WRAPPERS.contains(type.getName())) {
                return Kind.RECORD;
            }
            return type.isRecord()
                            && !JdkClasses.isJdkClass(type)
                            && mayHoldContent(type)
                            && RecordEquals.isGenerated(type)
                    ? Kind.RECORD
                    : Kind.OWN;
        }
    };

    private static final ClassValue<Field[]> COMPONENTS = new ClassValue<>() {
        @Override
        protected Field[] computeValue(Class<?> type) {
            Field[] fields = ObjectGraph.fieldsOf(type).stream()
                    .sorted(Comparator.comparing(Field::getName))
                    .toArray(Field[]::new);
            Field.setAccessible(fields, true);
            return fields;
        }
    };

    private KeyEquality() {}

    /** The same in every JVM, and the key's own {@code hashCode} for all ordinary keys. */
    public static int hash(@Nullable Object key) {
        if (key instanceof String text) {
            return text.hashCode();
        } else if (key instanceof Long number) {
            return number.hashCode();
        } else if (key instanceof Integer number) {
            return number;
        }
        return key == null ? 0 : goesByContent(key) ? contentHash(key) : key.hashCode();
    }

    @SuppressWarnings("ReferenceEquality") // As in any hash table, an object is equal to itself.
    public static boolean equal(@Nullable Object a, @Nullable Object b) {
        if (a instanceof String text) {
            return text.equals(b);
        } else if (a == null || b == null || a == b) {
            return a == b;
        }
        return a.equals(b) || (goesByContent(a) && equalContent(a, b));
    }

    /** As {@link #equal}, but numbers and characters are compared by value, as Scala's {@code ==} does. */
    public static boolean equalInScala(@Nullable Object a, @Nullable Object b) {
        return (a instanceof Number || a instanceof Character) ? BoxesRunTime.equals(a, b) : equal(a, b);
    }

    private static boolean goesByContent(@Nullable Object key) {
        if (key == null || key instanceof String || key instanceof Number) {
            return false;
        }
        if (key.getClass() == Tuple2.class) {
            Tuple2<?, ?> pair = (Tuple2<?, ?>) key;
            return goesByContent(pair._1()) || goesByContent(pair._2());
        }
        Kind kind = KINDS.get(key.getClass());
        if (kind == Kind.OWN || kind == Kind.ENUM || kind == Kind.SINGLETON || kind == Kind.ARRAY) {
            return kind != Kind.OWN;
        } else if (kind == Kind.TUPLE || kind == Kind.CASE_CLASS) {
            Product product = (Product) key;
            for (int i = product.productArity() - 1; i >= 0; i--) {
                if (goesByContent(product.productElement(i))) {
                    return true;
                }
            }
            return false;
        }
        for (Object part : partsOf(key)) {
            if (goesByContent(part)) {
                return true;
            }
        }
        return false;
    }

    private static int contentHash(Object key) {
        if (key instanceof Enum<?> constant) {
            return constant.name().hashCode();
        } else if (key instanceof byte[] bytes) {
            return Arrays.hashCode(bytes);
        } else if (KINDS.get(key.getClass()) == Kind.SINGLETON) {
            return key.getClass().getName().hashCode();
        }
        int hash = 1;
        for (Object part : partsOf(key)) {
            hash = 31 * hash + hash(part);
        }
        return hash;
    }

    private static boolean equalContent(Object a, Object b) {
        Kind kind = KINDS.get(a.getClass());
        boolean areAlike = (kind == Kind.LIST || kind == Kind.SEQUENCE || kind == Kind.TUPLE)
                ? KINDS.get(b.getClass()) == kind
                : a.getClass() == b.getClass();
        if (kind == Kind.ENUM || !areAlike) {
            return false;
        }
        if (a.getClass().isArray() && !(a instanceof Object[])) {
            return Objects.deepEquals(a, b);
        }
        Iterator<?> left = partsOf(a).iterator();
        Iterator<?> right = partsOf(b).iterator();
        while (left.hasNext() && right.hasNext()) {
            if (!equal(left.next(), right.next())) {
                return false;
            }
        }
        return !left.hasNext() && !right.hasNext();
    }

    private static Iterable<?> partsOf(Object key) {
        return switch (KINDS.get(key.getClass())) {
            case LIST -> (List<?>) key;
            case ARRAY -> parts(Array.getLength(key), i -> Array.get(key, i));
            case SEQUENCE -> (Iterable<@Nullable Object>) () -> ScalaCollection.iteratorOf(key);
            case TUPLE, CASE_CLASS -> parts(((Product) key).productArity(), ((Product) key)::productElement);
            case OPTIONAL -> ((Optional<?>) key).stream().toList();
            case RECORD -> {
                Field[] fields = COMPONENTS.get(key.getClass());
                yield parts(fields.length, i -> FieldAccess.get(fields[i], key));
            }
            case OWN, ENUM, SINGLETON -> List.of();
        };
    }

    private static Iterable<@Nullable Object> parts(int count, IntFunction<@Nullable Object> part) {
        return () -> Iterators.range(count, part);
    }

    private static boolean inheritsEquality(Class<?> type, Predicate<Class<?>> isKnown) {
        return inherits(type, isKnown, "equals", Object.class);
    }

    private static boolean inherits(Class<?> type, Predicate<Class<?>> isKnown, String method, Class<?>... parameters) {
        try {
            return isKnown.test(type.getMethod(method, parameters).getDeclaringClass());
        } catch (NoSuchMethodException | LinkageError e) {
            return false;
        }
    }

    private static boolean comparesAsList(Class<?> owner) {
        return (JdkClasses.isJdkClass(owner) && owner != Object.class)
                || owner.getName().endsWith("com.google.common.collect.ImmutableList")
                || owner.getName().equals("org.apache.avro.generic.GenericData$AbstractArray");
    }

    /** Ranges hold only numbers, and may be too long to be searched. */
    private static boolean isScalaSequence(Class<?> type) {
        return inheritsEquality(type, ScalaClasses::isInCollections)
                && scala.collection.Seq.class.isAssignableFrom(type)
                && !type.getName().matches("scala\\.collection\\.immutable\\.(Numeric)?Range.*");
    }

    private static boolean mayHoldContent(Class<?> record) {
        return ObjectGraph.fieldsOf(record).stream()
                .map(Field::getType)
                .anyMatch(type -> !type.isPrimitive() && type != String.class && !Number.class.isAssignableFrom(type));
    }
}
