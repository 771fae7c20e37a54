package dev.quickmatch.codec;

import dev.quickmatch.codec.AccessorForm.Sharing;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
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
        }
        return null;
    }

    private static @Nullable Object contentOf(Object optional) {
        return ((Optional<?>) optional).orElse(null);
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
