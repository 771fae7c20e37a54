package dev.quickmatch.codec;

import dev.quickmatch.codec.AccessorForm.Sharing;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.AbstractMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The forms of JDK classes that records often hold, though they are not serialisable. */
final class JdkForms {
    private JdkForms() {}

    static @Nullable Form of(Class<?> type) {
        if (type == Optional.class) {
            return new AccessorForm<>(
                    type,
                    Optional.class,
                    Sharing.IMMATERIAL,
                    List.of(JdkForms::contentOf),
                    parts -> Optional.ofNullable(parts.get(0)));
        } else if (ByteBuffer.class.isAssignableFrom(type)) {
            return new AccessorForm<>(
                    type,
                    ByteBuffer.class,
                    Sharing.OBSERVABLE,
                    List.of(JdkForms::upToLimit, ByteBuffer::position, JdkForms::isBigEndian),
                    parts -> ByteBuffer.wrap((byte[]) parts.get(0))
                            .position((Integer) parts.get(1))
                            .order((Boolean) parts.get(2) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN));
        } else if (Charset.class.isAssignableFrom(type)) {
            return new AccessorForm<>(
                    type,
                    Charset.class,
                    Sharing.IMMATERIAL,
                    List.of(Charset::name),
                    parts -> Charset.forName((String) parts.get(0)));
        } else if (Map.Entry.class.isAssignableFrom(type)) {
            // Its fields would bring the rest of its map along.
            return new AccessorForm<>(
                    type,
                    Map.Entry.class,
                    Sharing.OBSERVABLE,
                    List.of(JdkForms::keyOf, JdkForms::valueOf),
                    parts -> new AbstractMap.SimpleEntry<>(parts.get(0), parts.get(1)));
        }
        return null;
    }

    private static @Nullable Object contentOf(Object optional) {
        return ((Optional<?>) optional).orElse(null);
    }

    private static @Nullable Object keyOf(Object entry) {
        return ((Map.Entry<?, ?>) entry).getKey();
    }

    private static @Nullable Object valueOf(Object entry) {
        return ((Map.Entry<?, ?>) entry).getValue();
    }

    private static byte[] upToLimit(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.limit()];
        buffer.get(0, bytes);
        return bytes;
    }

    private static boolean isBigEndian(ByteBuffer buffer) {
        return buffer.order().equals(ByteOrder.BIG_ENDIAN);
    }
}
