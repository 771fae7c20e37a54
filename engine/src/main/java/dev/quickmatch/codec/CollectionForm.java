package dev.quickmatch.codec;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import scala.Tuple1;
import scala.Tuple2;

/**
 * A collection or map of any class, whose state is its elements, as tuples. Kryo adds those to a new instance, and so
 * does this.
 */
final class CollectionForm extends StateAndFieldsForm {
    private final @Nullable Constructor<?> constructor;

    CollectionForm(Class<?> type) {
        super(
                type,
                PlainClass.nonTransientFields(type).filter(field -> !JdkClasses.isJdkClass(field.getDeclaringClass())));
        constructor = Constructors.withoutParameters(type);
    }

    static boolean covers(Class<?> type) {
        return Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type);
    }

    @Override
    List<@Nullable Object> stateOf(Object value) {
        List<@Nullable Object> elements = new ArrayList<>();
        if (value instanceof Map<?, ?>) {
            CollectionKind.MAP.elementsOf(value).forEachRemaining(elements::add);
        } else {
            ((Collection<?>) value).iterator().forEachRemaining(element -> elements.add(new Tuple1<>(element)));
        }
        return elements;
    }

    @Override
    Object blank() {
        return constructor == null ? ClassLayout.of(type).allocate() : Constructors.call(constructor);
    }

    @Override
    void fill(Object value, @Nullable Object[] parts) {
        List<?> elements = (List<?>) requireNonNull(parts[0]);
        @Nullable Object[] initial = new Object[1 + fields.length];
        for (int i = 1; i < initial.length; i++) {
            initial[i] = part(value, i);
        }
        setFields(value, parts);
        if (!hasElements(value, elements.size())) {
            setFields(value, initial);
            add(value, elements);
            setFields(value, parts);
        }
    }

    /** Whether the fields have brought the elements along. */
    private boolean hasElements(Object value, int count) {
        try {
            return stateOf(value).size() == count;
        } catch (RuntimeException e) {
            return false;
        }
    }

    @SuppressWarnings("unchecked") // The elements came from an instance of the same class.
    private void add(Object value, List<?> elements) {
        try {
            if (value instanceof Map<?, ?> map) {
                if (!map.isEmpty()) {
                    map.clear();
                }
                for (Object element : elements) {
                    Tuple2<?, ?> entry = (Tuple2<?, ?>) element;
                    ((Map<@Nullable Object, @Nullable Object>) map).put(entry._1(), entry._2());
                }
            } else {
                Collection<@Nullable Object> collection = (Collection<@Nullable Object>) value;
                if (!collection.isEmpty()) {
                    collection.clear();
                }
                elements.forEach(element -> collection.add(((Tuple1<?>) element)._1()));
            }
        } catch (RuntimeException e) {
            throw new IllegalStateException(
                    "A " + type.getName() + " cannot be rebuilt: its serialisable fields do not hold its elements, and"
                            + " a new instance does not take them. Give it a constructor without parameters, or copy"
                            + " it into one of the JDK's collections.",
                    e);
        }
    }
}
