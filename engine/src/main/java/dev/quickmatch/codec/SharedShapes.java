package dev.quickmatch.codec;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The shapes that one JVM has learnt or read. Safe for any thread. */
final class SharedShapes {
    /** More than this start the table afresh, and the old ones' compiled classes are unloaded. */
    private static final int MAX_SHAPES = 2000;

    /** Classes of different loaders may share a name, so a learnt shape goes by its classes too. */
    private record Key(ByteBuffer description, List<Class<?>> classes) {
        // A record's own methods are linked at first use, which every application would wait for.
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key && description.equals(key.description) && classes.equals(key.classes);
        }

        @Override
        public int hashCode() {
            return description.hashCode();
        }
    }

    private final Map<Key, SharedShape> learnt = new ConcurrentHashMap<>();
    private final Map<ByteBuffer, SharedShape> read = new ConcurrentHashMap<>();

    /** Each scalar shape is one object, so it is found without being described. */
    private final Map<Shape, SharedShape> scalars = new ConcurrentHashMap<>();

    private final int recordsBeforeCompiling;

    SharedShapes(int recordsBeforeCompiling) {
        this.recordsBeforeCompiling = recordsBeforeCompiling;
    }

    SharedShape of(Shape shape, RecordEncoder encoder) {
        return shape instanceof ScalarShape
                ? scalars.computeIfAbsent(shape, absent -> byDescription(shape, encoder))
                : byDescription(shape, encoder);
    }

    private SharedShape byDescription(Shape shape, RecordEncoder encoder) {
        ByteSink out = new ByteSink(encoder);
        shape.describe(out);
        SharedShape known = learnt.get(new Key(ByteBuffer.wrap(out.bytes, 0, out.position), out.classes));
        return known != null ? known : share(shape, Arrays.copyOf(out.bytes, out.position), out.classes);
    }

    /** Reads the length of a description, and the description. */
    SharedShape parse(ByteSource in) {
        int length = in.getCount();
        int start = in.take(length);
        SharedShape known = read.get(ByteBuffer.wrap(in.bytes, start, length));
        if (known == null) {
            byte[] description = Arrays.copyOfRange(in.bytes, start, start + length);
            ByteSource source = new ByteSource(in.codecs, description);
            known = share(Shapes.parse(source), description, source.classes);
            read.put(ByteBuffer.wrap(description), known);
        }
        return known;
    }

    private SharedShape share(Shape shape, byte[] description, List<Class<?>> classes) {
        if (learnt.size() > MAX_SHAPES) {
            learnt.clear();
            read.clear();
        }
        return learnt.computeIfAbsent(
                new Key(ByteBuffer.wrap(description), classes),
                absent -> new SharedShape(shape, description, recordsBeforeCompiling));
    }
}
