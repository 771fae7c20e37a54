package dev.quickmatch.net;

import dev.quickmatch.plan.ShippedPlan;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Makes up valid messages from their declared types, so a new kind of message is covered as soon as it exists. */
final class RandomMessages {
    private final Random random;

    RandomMessages(Random random) {
        this.random = random;
    }

    /** The records of a sealed interface that may go over the wire. */
    static List<Class<?>> cases(Class<?> sealed) {
        return Arrays.stream(sealed.getPermittedSubclasses())
                .filter(type -> !type.equals(ShippedPlan.Direct.class))
                .toList();
    }

    Object make(Type type) throws ReflectiveOperationException {
        if (type instanceof ParameterizedType generic) {
            return collection(generic);
        }
        Class<?> plain = (Class<?>) type;
        if (plain == int.class || plain == Integer.class) {
            return 1 + random.nextInt(3);
        } else if (plain == long.class || plain == Long.class) {
            return random.nextLong();
        } else if (plain == float.class || plain == Float.class) {
            return random.nextFloat();
        } else if (plain == boolean.class || plain == Boolean.class) {
            return random.nextBoolean();
        } else if (plain == String.class) {
            return "\u00e9" + random.nextInt(1000);
        } else if (plain.isArray()) {
            return Array.newInstance(plain.getComponentType(), random.nextInt(8));
        } else if (plain.isEnum()) {
            return pick(List.of(plain.getEnumConstants()));
        } else if (!plain.isRecord()) {
            return make(pick(cases(plain)));
        }
        RecordComponent[] parts = plain.getRecordComponents();
        Object[] values = new Object[parts.length];
        for (int i = 0; i < parts.length; i++) {
            values[i] = make(parts[i].getGenericType());
        }
        Constructor<?> constructor = plain.getDeclaredConstructor(
                Arrays.stream(parts).map(RecordComponent::getType).toArray(Class<?>[]::new));
        constructor.setAccessible(true);
        return constructor.newInstance(values);
    }

    private Object collection(ParameterizedType type) throws ReflectiveOperationException {
        Type[] arguments = type.getActualTypeArguments();
        Map<Object, Object> entries = new LinkedHashMap<>();
        for (int left = random.nextInt(3); left > 0; left--) {
            entries.put(make(arguments[0]), make(arguments[arguments.length - 1]));
        }
        return arguments.length == 2 ? entries : List.copyOf(entries.keySet());
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
