package dev.quickmatch.codec;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Writes and reads the values of one {@link Shape}. Immutable. */
abstract class Coder {
    /** Returns false, with the sink in any state, if the value does not have the shape. */
    abstract boolean write(@Nullable Object value, ByteSink out);

    abstract @Nullable Object read(ByteSource in);

    /** The first half of a pair. It may leave the source anywhere. */
    @Nullable
    Object readKey(ByteSource in) {
        return ((Tuple2<?, ?>) requireNonNull(read(in)))._1();
    }
}
