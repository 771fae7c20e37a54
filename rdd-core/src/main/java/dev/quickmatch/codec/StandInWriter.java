package dev.quickmatch.codec;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes a record as a Java stream, with a {@link StandIn} for each object that needs one. */
final class StandInWriter extends ObjectWriter {
    private final Codecs codecs;
    private final @Nullable ByteSink chunk;
    private final IdentityHashMap<Object, StandIn> standIns = new IdentityHashMap<>(4);
    private final Queue<Object> lateParts = new ArrayDeque<>(0);

    /** The objects whose parts are being written. A reference to one could not be resolved when it is read. */
    private final Set<Object> open = identitySet();

    /** The objects that Kryo serialisers are writing, here and in the streams around this one. */
    private final Set<Object> inKryo;

    private StandInWriter(Dialect dialect, Codecs codecs, @Nullable ByteSink chunk, Set<Object> inKryo)
            throws IOException {
        super(dialect);
        this.codecs = codecs;
        this.chunk = chunk;
        this.inKryo = inKryo;
    }

    /** @param chunk where the stream will lie, if in a chunk */
    static byte[] write(Object root, Dialect dialect, Codecs codecs, @Nullable ByteSink chunk) throws IOException {
        return new StandInWriter(dialect, codecs, chunk, identitySet()).bytesOf(root);
    }

    /** A stream of its own, for an object that a Kryo serialiser holds. */
    byte[] nested(Object root) throws IOException {
        return new StandInWriter(dialect, codecs, chunk, inKryo).bytesOf(root);
    }

    @Override
    byte[] bytesOf(Object root) throws IOException {
        writeValue(root);
        while (!lateParts.isEmpty()) {
            writeValue(lateParts.remove());
        }
        return toByteArray();
    }

    /** The stream itself would ask a class's {@code writeReplace} before it asks for a stand-in. */
    private void writeValue(@Nullable Object value) throws IOException {
        writeObject(value != null && needsStandIn(value) ? replaceObject(value) : value);
    }

    @Override
    protected Object replaceObject(Object value) {
        if (value instanceof SharedText shared && chunk == null) {
            return shared.text();
        } else if (needsStandIn(value)) {
            return standIns.computeIfAbsent(value, StandIn::new);
        } else if (value instanceof Serializable) {
            return value;
        } else if (value instanceof Set<?> set) {
            return new LinkedHashSet<>(set);
        } else if (value instanceof Collection<?> collection) {
            return new ArrayList<>(collection);
        }
        return value instanceof Map<?, ?> map ? new LinkedHashMap<>(map) : value;
    }

    private boolean needsStandIn(Object value) {
        Class<?> type = value.getClass();
        return type != StandIn.class
                && (codecs.kryo.hasOwnSerializer(type)
                        || (value instanceof Serializable ? codecs.forms.ofLibrary(type) : codecs.forms.of(type))
                                != null);
    }

    void writeInPlaceOf(Object value) throws IOException {
        if (value instanceof SharedText shared) {
            writeUTF(StandIn.TEXT);
            writeInt(requireNonNull(chunk).numberOf(shared));
        } else if (codecs.kryo.hasOwnSerializer(value.getClass())) {
            writeByKryo(value);
        } else {
            writeByForm(value, requireNonNull(codecs.forms.of(value.getClass())));
        }
    }

    private void writeByKryo(Object value) throws IOException {
        if (!inKryo.add(value)) {
            throw cycleThrough(value, "its Kryo serialiser cannot keep here");
        }
        writeUTF(StandIn.KRYO);
        writeUTF(value.getClass().getName());
        KryoIsland island = codecs.islands.borrow();
        island.write(value, this);
        codecs.islands.giveBack(island);
        inKryo.remove(value);
    }

    private void writeByForm(Object value, Form form) throws IOException {
        @Nullable Object[] parts = form.partsOf(value);
        List<String> names = dialect == Dialect.STANDARD ? form.names() : List.of();
        List<Object> late = new ArrayList<>(0);
        writeUTF(form instanceof PlainClass ? StandIn.FIELDS : StandIn.PARTS);
        writeUTF(form.publicName());
        writeInt(parts.length);
        open.add(value);
        for (int i = 0; i < parts.length; i++) {
            Object part = parts[i];
            boolean isLate = part != null && leadsBack(part);
            writeUTF(names.isEmpty() ? "" : names.get(i));
            writeBoolean(isLate);
            if (!isLate) {
                writeValue(part);
            } else if (form instanceof PlainClass && !form.type.isRecord()) {
                late.add(requireNonNull(part));
            } else {
                throw cycleThrough(value, "cannot be rebuilt");
            }
        }
        open.remove(value);
        lateParts.addAll(late);
    }

    /** An object with a stand-in looks at its own parts in its turn. */
    private boolean leadsBack(Object part) {
        return open.contains(part)
                || (ScalarShape.of(part) == null
                        && ObjectGraph.pathTo(
                                        part, open::contains, object -> !needsStandIn(object), ObjectGraph::fieldsOf)
                                .isPresent());
    }

    private static IOException cycleThrough(Object value, String problem) {
        return new IOException("a " + value.getClass().getName() + " is part of a cycle of references that " + problem
                + ". Break the cycle, or make its classes ordinary Serializable ones.");
    }

    private static Set<Object> identitySet() {
        return Collections.newSetFromMap(new IdentityHashMap<>(2));
    }
}
