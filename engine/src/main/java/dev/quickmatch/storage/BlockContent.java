package dev.quickmatch.storage;

import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** The records of one cached partition. Once it is filled, any thread may read it. */
sealed interface BlockContent permits ObjectContent, EncodedContent {
    /** The records from an index on. {@code onEnd} runs, perhaps more than once, when they are found exhausted. */
    Iterator<@Nullable Object> records(long from, Runnable onEnd);

    /** Frees what the garbage collector would not: files, and memory outside the heap. */
    default void free() {}
}
