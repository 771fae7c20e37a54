package dev.quickmatch.shuffle;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.codec.ChunkWriter;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.codec.ScalaCollection;
import dev.quickmatch.codec.key.KeyEquality;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import scala.Product;
import scala.Tuple2;

/**
 * Finds keys whose own hash differs between JVMs, and which would therefore be dealt to different reducers. A map task
 * notes some keys of users' classes with their hashes, and the driver hashes its copies of them again.
 */
public final class KeySamples {
    private static final int ALWAYS_SAMPLED = 16;

    private final Codecs codecs;
    private final List<byte[]> chunks = new ArrayList<>(0);
    private final Set<Class<?>> classes = new HashSet<>();
    private @Nullable ChunkWriter writer;
    private @Nullable Class<?> lastClass;
    private long seen;

    public KeySamples(Codecs codecs) {
        this.codecs = codecs;
    }

    /** Takes the first keys, the first of each class, and then ever fewer. */
    public void offer(@Nullable Object key) {
        if (key == null || Pairs.isScalar(key)) {
            return;
        }
        seen++;
        if (key.getClass() != lastClass || seen <= ALWAYS_SAMPLED || Long.bitCount(seen) == 1) {
            consider(key);
        }
    }

    private void consider(Object key) {
        lastClass = key.getClass();
        if (classes.add(lastClass) || seen <= ALWAYS_SAMPLED || Long.bitCount(seen) == 1) {
            if (writer == null) {
                writer = codecs.newEncoder().newWriter(ChunkWriter.CHUNK_BYTES, chunks::add);
            }
            writer.write(new Tuple2<>(key, KeyEquality.hash(key)));
        }
    }

    public List<byte[]> finish() {
        if (writer != null) {
            writer.flush();
        }
        return chunks;
    }

    /** What is wrong with the samples' keys, if anything. */
    public static Optional<String> check(List<byte[]> samples, Codecs codecs) {
        for (Iterator<@Nullable Object> pairs = codecs.decode(samples.iterator()); pairs.hasNext(); ) {
            Tuple2<?, ?> pair = Pairs.of(pairs.next());
            if (!pair._2().equals(KeyEquality.hash(pair._1()))) {
                return Optional.of("a key of " + describe(pair._1())
                        + " has one hashCode in the task and another in its copy, so equal keys would not meet."
                        + " Give it equals and hashCode methods that use only its content: name() of an enum, and"
                        + " Arrays.hashCode of an array.");
            }
        }
        return Optional.empty();
    }

    /** With the classes of a tuple's or a list's parts, since one of those is at fault. */
    private static String describe(@Nullable Object key) {
        // A Scala list is a product of its head and its tail, which would nest as deep as it is long.
        Stream<?> parts = key instanceof scala.collection.Seq
                ? Stream.generate(ScalaCollection.iteratorOf(key)::next)
                        .limit(((scala.collection.Iterable<?>) key).size())
                : key instanceof Product tuple
                        ? IntStream.range(0, tuple.productArity()).mapToObj(tuple::productElement)
                        : key instanceof Collection<?> items ? items.stream() : Stream.empty();
        String inside = parts.filter(Objects::nonNull)
                .map(KeySamples::describe)
                .distinct()
                .collect(Collectors.joining(", "));
        return requireNonNull(key).getClass().getName() + (inside.isEmpty() ? "" : "<" + inside + ">");
    }
}
