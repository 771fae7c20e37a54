package dev.quickmatch.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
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
    /** How deep values may nest. It keeps a type that contains itself from overflowing the stack. */
    private static final int MAX_DEPTH = 64;

    /** Frames are let go as they are read, so that a large message is never in memory twice. */
    private static final int FREED_AFTER_BYTES = 1 << 20;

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

    static <M> ByteBuf write(Class<M> type, M message) {
        try {
            MessageBytes out = new MessageBytes();
            writeValue(type, message, out);
            return out.finish();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot write a " + type.getName(), e);
        }
    }

    /** Reads all of the input. What it allocates is in proportion to that, whatever counts the input claims. */
    static <M> M read(Class<M> type, ByteBuf in) throws MalformedInput {
        try {
            Object message = readValue(type, in, 0);
            if (message == null || in.isReadable()) {
                throw new MalformedInput("bytes that are not one " + type.getSimpleName());
            }
            return type.cast(message);
        } catch (IndexOutOfBoundsException e) {
            throw new MalformedInput("a " + type.getSimpleName() + " that is cut short, or has an unknown case");
        } catch (IllegalArgumentException | ClassCastException e) {
            throw new MalformedInput("a case of " + type.getSimpleName() + " that never leaves its process");
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw new MalformedInput(
                    "a " + type.getSimpleName() + " with a value that is not allowed: " + e.getCause());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot read a " + type.getName(), e);
        }
    }

    /** A message's case, and the eight bytes that follow it. */
    record Head(Class<?> type, long id) {}

    /** The head of a message whose type is a sealed interface. It leaves the input unread. */
    static Head head(Class<?> type, ByteBuf in) throws MalformedInput {
        try {
            return new Head(CASES.get(type).get(in.getUnsignedByte(1)), in.getLong(2));
        } catch (IndexOutOfBoundsException e) {
            throw new MalformedInput("a " + type.getSimpleName() + " of an unknown case");
        }
    }

    @SuppressWarnings("EnumOrdinal") // Both ends run the same release.
    private static void writeValue(Type type, @Nullable Object value, MessageBytes out)
            throws ReflectiveOperationException {
        if (!(type instanceof Class<?> plain && plain.isPrimitive())) {
            out.tail().writeBoolean(value != null);
        }
        if (value == null) {
            return;
        }
        if (type instanceof ParameterizedType generic) {
            Type[] arguments = generic.getActualTypeArguments();
            if (value instanceof Map<?, ?> map) {
                out.tail().writeInt(map.size());
                for (Map.Entry<?, ?> entry : map.entrySet()) {
                    writeValue(arguments[0], entry.getKey(), out);
                    writeValue(arguments[1], entry.getValue(), out);
                }
            } else {
                out.tail().writeInt(((List<?>) value).size());
                for (Object item : (List<?>) value) {
                    writeValue(arguments[0], item, out);
                }
            }
        } else if (value instanceof Integer number) {
            out.tail().writeInt(number);
        } else if (value instanceof Long number) {
            out.tail().writeLong(number);
        } else if (value instanceof Float number) {
            out.tail().writeFloat(number);
        } else if (value instanceof Boolean flag) {
            out.tail().writeBoolean(flag);
        } else if (value instanceof String text) {
            out.writeArray(text.getBytes(UTF_8));
        } else if (value instanceof byte[] bytes) {
            out.writeArray(bytes);
        } else if (value instanceof int[] numbers) {
            out.tail().writeInt(numbers.length);
            Arrays.stream(numbers).forEach(out.tail()::writeInt);
        } else if (value instanceof Enum<?> constant) {
            out.tail().writeByte(constant.ordinal());
        } else {
            if (!type.equals(value.getClass())) {
                out.tail().writeByte(CASES.get((Class<?>) type).indexOf(value.getClass()));
            }
            Layout layout = LAYOUTS.get(value.getClass());
            for (int i = 0; i < layout.types().length; i++) {
                writeValue(layout.types()[i], layout.accessors()[i].invoke(value), out);
            }
        }
    }

    private static @Nullable Object readValue(Type type, ByteBuf in, int depth)
            throws ReflectiveOperationException, MalformedInput {
        if (depth > MAX_DEPTH) {
            throw new MalformedInput("values nested more than " + MAX_DEPTH + " deep");
        }
        if (!(type instanceof Class<?> plain && plain.isPrimitive()) && !in.readBoolean()) {
            return null;
        }
        if (type instanceof ParameterizedType generic) {
            return readCollection(generic, in, depth);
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
            return in.readCharSequence(readCount(in, 1), UTF_8).toString();
        } else if (declared == byte[].class) {
            byte[] bytes = new byte[readCount(in, 1)];
            in.readBytes(bytes);
            if (in.readerIndex() > FREED_AFTER_BYTES) {
                in.discardSomeReadBytes();
            }
            return bytes;
        } else if (declared == int[].class) {
            int[] numbers = new int[readCount(in, Integer.BYTES)];
            Arrays.setAll(numbers, i -> in.readInt());
            return numbers;
        } else if (declared.isEnum()) {
            return declared.getEnumConstants()[in.readUnsignedByte()];
        }
        Layout layout =
                LAYOUTS.get(declared.isRecord() ? declared : CASES.get(declared).get(in.readUnsignedByte()));
        @Nullable Object[] parts = new Object[layout.types().length];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = readValue(layout.types()[i], in, depth + 1);
        }
        return layout.constructor().newInstance(parts);
    }

    private static Object readCollection(ParameterizedType type, ByteBuf in, int depth)
            throws ReflectiveOperationException, MalformedInput {
        Type[] arguments = type.getActualTypeArguments();
        int count = readCount(in, 1);
        if (type.getRawType().equals(Map.class)) {
            Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
            for (int i = 0; i < count; i++) {
                map.put(readValue(arguments[0], in, depth + 1), readValue(arguments[1], in, depth + 1));
            }
            return map;
        }
        List<@Nullable Object> list = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            list.add(readValue(arguments[0], in, depth + 1));
        }
        return list;
    }

    private static int readCount(ByteBuf in, int leastBytesEach) throws MalformedInput {
        int count = in.readInt();
        if (count < 0 || count > in.readableBytes() / leastBytesEach) {
            throw new MalformedInput("a count of " + count + " items in " + in.readableBytes() + " bytes");
        }
        return count;
    }
}
