package dev.quickmatch.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes messages by their declared types, so the wire never names a class. A message is made of records, sealed
 * interfaces of records, enums, lists, maps, strings, {@code int}, {@code long}, {@code boolean}, {@code float},
 * {@code byte[]} and {@code int[]}. Any reference may be null.
 */
final class MessageCodec {
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    private record Layout(Method[] accessors, Type[] types, Constructor<?> constructor) {}

    private static final ClassValue<Layout> LAYOUTS = new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
            RecordComponent[] parts = type.getRecordComponents();
            Method[] accessors =
                    Arrays.stream(parts).map(RecordComponent::getAccessor).toArray(Method[]::new);
            Method.setAccessible(accessors, true);
            try {
                Constructor<?> constructor = type.getDeclaredConstructor(
                        Arrays.stream(parts).map(RecordComponent::getType).toArray(Class<?>[]::new));
                constructor.setAccessible(true);
                return new Layout(
                        accessors,
                        Arrays.stream(parts)
                                .map(RecordComponent::getGenericType)
                                .toArray(Type[]::new),
                        constructor);
            } catch (NoSuchMethodException e) {
                throw new IllegalStateException(e);
            }
        }
    };

    private static final ClassValue<List<Class<?>>> CASES = new ClassValue<>() {
        @Override
        protected List<Class<?>> computeValue(Class<?> type) {
            if (!type.isSealed()) {
                throw new IllegalArgumentException("A message cannot hold a " + type.getName());
            }
            return List.of(type.getPermittedSubclasses());
        }
    };

    private MessageCodec() {}

    /** A whole frame, with its length. */
    static <M> ByteBuf frame(Class<M> type, M message) {
        try {
            Frame frame = new Frame();
            writeValue(type, message, frame);
            return frame.finish();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot write a " + type.getName(), e);
        }
    }

    static <M> M read(Class<M> type, ByteBuf in) {
        try {
            return type.cast(requireNonNull(readValue(type, in)));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot read a " + type.getName(), e);
        }
    }

    @SuppressWarnings("EnumOrdinal") // Both ends run the same release.
    private static void writeValue(Type type, @Nullable Object value, Frame frame) throws ReflectiveOperationException {
        if (!(type instanceof Class<?> plain && plain.isPrimitive())) {
            frame.tail().writeBoolean(value != null);
        }
        if (value == null) {
            return;
        }
        if (type instanceof ParameterizedType generic) {
            Type[] arguments = generic.getActualTypeArguments();
            if (value instanceof Map<?, ?> map) {
                frame.tail().writeInt(map.size());
                for (Map.Entry<?, ?> entry : map.entrySet()) {
                    writeValue(arguments[0], entry.getKey(), frame);
                    writeValue(arguments[1], entry.getValue(), frame);
                }
            } else {
                frame.tail().writeInt(((List<?>) value).size());
                for (Object item : (List<?>) value) {
                    writeValue(arguments[0], item, frame);
                }
            }
        } else if (value instanceof Integer number) {
            frame.tail().writeInt(number);
        } else if (value instanceof Long number) {
            frame.tail().writeLong(number);
        } else if (value instanceof Float number) {
            frame.tail().writeFloat(number);
        } else if (value instanceof Boolean flag) {
            frame.tail().writeBoolean(flag);
        } else if (value instanceof String text) {
            frame.writeArray(text.getBytes(UTF_8));
        } else if (value instanceof byte[] bytes) {
            frame.writeArray(bytes);
        } else if (value instanceof int[] numbers) {
            frame.tail().writeInt(numbers.length);
            Arrays.stream(numbers).forEach(frame.tail()::writeInt);
        } else if (value instanceof Enum<?> constant) {
            frame.tail().writeByte(constant.ordinal());
        } else {
            if (!type.equals(value.getClass())) {
                frame.tail().writeByte(CASES.get((Class<?>) type).indexOf(value.getClass()));
            }
            Layout layout = LAYOUTS.get(value.getClass());
            for (int i = 0; i < layout.types().length; i++) {
                writeValue(layout.types()[i], layout.accessors()[i].invoke(value), frame);
            }
        }
    }

    private static @Nullable Object readValue(Type type, ByteBuf in) throws ReflectiveOperationException {
        if (!(type instanceof Class<?> plain && plain.isPrimitive()) && !in.readBoolean()) {
            return null;
        }
        if (type instanceof ParameterizedType generic) {
            return readCollection(generic, in);
        }
        Class<?> declared = (Class<?>) type;
        if (declared == int.class || declared == Integer.class) {
            return in.readInt();
        } else if (declared == long.class || declared == Long.class) {
            return in.readLong();
        } else if (declared == float.class || declared == Float.class) {
            return in.readFloat();
        } else if (declared == boolean.class || declared == Boolean.class) {
            return in.readBoolean();
        } else if (declared == String.class) {
            return in.readCharSequence(readCount(in), UTF_8).toString();
        } else if (declared == byte[].class) {
            byte[] bytes = new byte[readCount(in)];
            in.readBytes(bytes);
            return bytes;
        } else if (declared == int[].class) {
            int[] numbers = new int[readCount(in)];
            Arrays.setAll(numbers, i -> in.readInt());
            return numbers;
        } else if (declared.isEnum()) {
            return declared.getEnumConstants()[in.readUnsignedByte()];
        }
        Layout layout =
                LAYOUTS.get(declared.isRecord() ? declared : CASES.get(declared).get(in.readUnsignedByte()));
        @Nullable Object[] parts = new Object[layout.types().length];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = readValue(layout.types()[i], in);
        }
        return layout.constructor().newInstance(parts);
    }

    private static Object readCollection(ParameterizedType type, ByteBuf in) throws ReflectiveOperationException {
        Type[] arguments = type.getActualTypeArguments();
        int count = readCount(in);
        if (type.getRawType().equals(Map.class)) {
            Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
            for (int i = 0; i < count; i++) {
                map.put(readValue(arguments[0], in), readValue(arguments[1], in));
            }
            return map;
        }
        List<@Nullable Object> list = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            list.add(readValue(arguments[0], in));
        }
        return list;
    }

    private static int readCount(ByteBuf in) {
        int count = in.readInt();
        if (count < 0 || count > in.readableBytes()) {
            throw new IllegalArgumentException(
                    "A frame claims " + count + " items in " + in.readableBytes() + " bytes");
        }
        return count;
    }
}
