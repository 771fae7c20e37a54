package dev.quickmatch.codec;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes a record as a Java stream, with a {@link StandIn} for each object that needs one. */
public final class StandInWriter extends ObjectWriter {
    private final Codecs codecs;
    private final @Nullable ByteSink chunk;
    private final IdentityHashMap<Object, StandIn> standIns = new IdentityHashMap<>(4);
    private final Queue<Object> lateParts = new ArrayDeque<>(0);

    /** The objects whose parts are being written. A reference to one could not be resolved when it is read. */
    private final Set<Object> open = identitySet();

    /** The objects that Kryo serialisers are writing, here and in the streams around this one. */
    private final Set<Object> inKryo;

    /** The classes that are written by their fallback, since an earlier try has failed. */
    private final Set<Class<?>> fallenBack;

    /** The last class seen that has a fallback and does not use it yet. */
    private @Nullable Class<?> nextToFallBack;

    private StandInWriter(
            StreamDialect dialect,
            Codecs codecs,
            @Nullable ByteSink chunk,
            Set<Object> inKryo,
            Set<Class<?>> fallenBack)
            throws IOException {
        super(dialect);
        this.codecs = codecs;
        this.chunk = chunk;
        this.inKryo = inKryo;
        this.fallenBack = fallenBack;
    }

    /** Returns the stream. {@code chunk} is where it will lie, if in a chunk. */
    public static byte[] write(Object root, StreamDialect dialect, Codecs codecs, @Nullable ByteSink chunk)
            throws IOException {
        return write(root, dialect, codecs, chunk, identitySet());
    }

    /** A stream of its own, for an object that a Kryo serialiser holds. */
    byte[] nested(Object root) throws IOException {
        return write(root, dialect, codecs, chunk, inKryo);
    }

    private static byte[] write(
            Object root, StreamDialect dialect, Codecs codecs, @Nullable ByteSink chunk, Set<Object> inKryo)
            throws IOException {
        Set<Class<?>> fallenBack = new HashSet<>();
        while (true) {
            StandInWriter writer = new StandInWriter(dialect, codecs, chunk, inKryo, fallenBack);
            try {
                return writer.bytesOf(root);
            } catch (IOException | UnsupportedOperationException e) {
                if (writer.nextToFallBack == null) {
                    throw e;
                }
                fallenBack.add(writer.nextToFallBack);
            }
        }
    }

    @Override
    public byte[] bytesOf(Object root) throws IOException {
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
        Class<?> type = value.getClass();
        if (value instanceof SharedText shared && chunk == null) {
            return shared.text();
        } else if (!JdkClasses.isJdkClass(type) && !fallenBack.contains(type) && canFallBack(type)) {
            nextToFallBack = type;
        }
        if (needsStandIn(value)) {
            return standIns.computeIfAbsent(value, StandIn::new);
        }
        return Forms.isKnownView(type) || (fallenBack.contains(type) && !(value instanceof Serializable))
                ? CollectionViews.copyOf(value)
                : value;
    }

    /**
     * Whether the class has a fallback: a Kryo serialiser, another form, its serial form, or an ordinary collection.
     */
    private boolean canFallBack(Class<?> type) {
        Form form = codecs.forms.ofFallback(type);
        if (codecs.kryo.hasFallbackSerializer(type)) {
            return true;
        } else if (form != null) {
            return !(form instanceof StateAndFieldsForm withFields) || withFields.fields.length > 0;
        }
        return Serializable.class.isAssignableFrom(type)
                ? codecs.forms.ofSpecial(type) instanceof PlainClass
                : CollectionViews.isLikely(type);
    }

    private boolean goesByKryo(Class<?> type) {
        return codecs.kryo.hasOwnSerializer(type)
                || (fallenBack.contains(type) && codecs.kryo.hasFallbackSerializer(type));
    }

    private boolean needsStandIn(Object value) {
        Class<?> type = value.getClass();
        return type != StandIn.class
                && (goesByKryo(type) || formOf(value) != null || (chunk != null && CollectionKind.isFlatHashed(value)));
    }

    private @Nullable Form formOf(Object value) {
        Class<?> type = value.getClass();
        if (fallenBack.contains(type)) {
            return codecs.forms.ofFallback(type);
        }
        Form form = value instanceof Serializable ? codecs.forms.ofSpecial(type) : codecs.forms.of(type);
        return form != null ? form : codecs.forms.ofHolder(value);
    }

    void writeInPlaceOf(Object value) throws IOException {
        Form form = formOf(value);
        if (value instanceof SharedText shared) {
            writeUTF(StandIn.TEXT);
            writeInt(requireNonNull(chunk).numberOf(shared));
        } else if (goesByKryo(value.getClass())) {
            writeByKryo(value);
        } else if (form != null) {
            writeByForm(value, form);
        } else {
            writeInOrder(value, requireNonNull(CollectionKind.of(value)));
        }
    }

    /** Java would size the copy's table anew, and so change its order. */
    private void writeInOrder(Object value, CollectionKind collectionKind) throws IOException {
        List<@Nullable Object> elements = new ArrayList<>();
        collectionKind.elementsOf(value).forEachRemaining(elements::add);
        writeUTF(StandIn.HASHED);
        writeBoolean(collectionKind == CollectionKind.MAP);
        writeObject(elements);
    }

    private void writeByKryo(Object value) throws IOException {
        if (!inKryo.add(value)) {
            throw cycleThrough(value, "its Kryo serialiser cannot keep here");
        }
        writeUTF(StandIn.KRYO);
        writeUTF(value.getClass().getName());
        EmbeddedKryo embedded = codecs.embeddedKryos.borrow();
        try {
            embedded.write(value, this);
        } finally {
            inKryo.remove(value);
        }
        codecs.embeddedKryos.giveBack(embedded);
    }

    private void writeByForm(Object value, Form form) throws IOException {
        @Nullable
        Object[] parts = fallenBack.contains(form.type) && form instanceof StateAndFieldsForm withFields
                ? new Object[] {withFields.stateOf(value)}
                : form.partsOf(value);
        List<String> names = dialect == StreamDialect.STANDARD ? form.names() : List.of();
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

    /**
     * Whether the part refers to an object that is still being written. The search stops at objects with a stand-in,
     * which check their own parts.
     */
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
