package dev.quickmatch.codec;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidClassException;
import java.io.ObjectInputStream;
import java.io.ObjectStreamClass;
import java.io.StreamCorruptedException;
import java.lang.reflect.Proxy;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one Java stream with the application's classes, and turns each {@link StandIn} back into its object. */
public final class StandInReader extends ObjectInputStream {
    private static final Map<String, Class<?>> PRIMITIVES = Stream.<Class<?>>of(
                    boolean.class,
                    byte.class,
                    char.class,
                    short.class,
                    int.class,
                    long.class,
                    float.class,
                    double.class,
                    void.class)
            .collect(Collectors.toMap(Class::getName, type -> type));

    /** Where a late part belongs. The index is negative if the class no longer has that field. */
    private record Gap(Object owner, int index) {}

    private final StreamDialect dialect;
    private final Codecs codecs;
    private final @Nullable ByteSource chunk;
    private final Queue<Gap> gaps = new ArrayDeque<>(0);

    private StandInReader(InputStream in, StreamDialect dialect, Codecs codecs, @Nullable ByteSource chunk)
            throws IOException {
        super(in);
        this.dialect = dialect;
        this.codecs = codecs;
        this.chunk = chunk;
    }

    /** Returns the root of the stream. {@code chunk} is where it lies, if in a chunk. */
    public static Object read(
            byte[] bytes, int offset, int length, StreamDialect dialect, Codecs codecs, @Nullable ByteSource chunk)
            throws IOException {
        return read(new ByteArrayInputStream(bytes, offset, length), dialect, codecs, chunk);
    }

    /** Closes the stream. */
    public static Object read(InputStream stream, StreamDialect dialect, Codecs codecs, @Nullable ByteSource chunk)
            throws IOException {
        try (StandInReader in = new StandInReader(stream, dialect, codecs, chunk)) {
            Object root = in.readObject();
            while (!in.gaps.isEmpty()) {
                Gap gap = in.gaps.remove();
                Object part = in.readObject();
                if (gap.index() >= 0) {
                    PlainClass plain =
                            requireNonNull(PlainClass.ofFields(gap.owner().getClass()));
                    FieldAccess.set(plain.fields[gap.index()], gap.owner(), part);
                }
            }
            return root;
        } catch (ClassNotFoundException e) {
            throw Codecs.missingClass(e);
        }
    }

    Object nested(byte[] bytes) throws IOException {
        return read(bytes, 0, bytes.length, dialect, codecs, chunk);
    }

    Object readOriginal() throws IOException, ClassNotFoundException {
        String kind = readUTF();
        return switch (kind) {
            case StandIn.TEXT -> requireNonNull(chunk).sharedText(readInt());
            case StandIn.HASHED ->
                (readBoolean() ? CollectionKind.MAP : CollectionKind.SET).hashed((List<?>) readObject());
            case StandIn.KRYO -> readByKryo(classNamed(readUTF()));
            case StandIn.FIELDS, StandIn.PARTS -> {
                Class<?> type = classNamed(readUTF());
                Form form = kind.equals(StandIn.FIELDS) ? PlainClass.ofFields(type) : codecs.forms.ofMethods(type);
                if (form == null) {
                    throw new InvalidClassException(
                            type.getName(), "it was saved by its " + kind + ", and has changed");
                }
                yield readByForm(form);
            }
            default -> throw new StreamCorruptedException("A later release wrote this record, in the form " + kind);
        };
    }

    private Object readByKryo(Class<?> type) throws IOException {
        EmbeddedKryo embedded = codecs.embeddedKryos.borrow();
        Object value = embedded.read(type, this);
        codecs.embeddedKryos.giveBack(embedded);
        return value;
    }

    private Object readByForm(Form form) throws IOException, ClassNotFoundException {
        int count = readInt();
        List<String> names = dialect == StreamDialect.STANDARD ? form.names() : List.of();
        @Nullable Object[] parts = new Object[names.isEmpty() ? count : names.size()];
        boolean[] found = new boolean[parts.length];
        List<Integer> late = new ArrayList<>(0);
        for (int i = 0; i < count; i++) {
            String name = readUTF();
            int index = name.isEmpty() ? i : names.indexOf(name);
            boolean isLate = readBoolean();
            Object part = isLate ? null : readObject();
            if (isLate) {
                late.add(index);
            }
            if (index >= 0) {
                parts[index] = part;
                found[index] = true;
            }
        }
        for (int i = 0; i < names.size(); i++) {
            if (!found[i]) {
                parts[i] = form.defaultOf(i);
            }
        }
        Object value = form.rebuild(parts);
        late.forEach(index -> gaps.add(new Gap(value, index)));
        return value;
    }

    @Override
    protected ObjectStreamClass readClassDescriptor() throws IOException, ClassNotFoundException {
        String name = dialect == StreamDialect.COMPACT ? readUTF() : "";
        return name.isEmpty() ? super.readClassDescriptor() : ObjectStreamClass.lookupAny(classNamed(name));
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass description) {
        Class<?> known = description.forClass();
        return known != null ? known : classNamed(description.getName());
    }

    @Override
    @SuppressWarnings("deprecation") // The stream needs the class, not an instance.
    protected Class<?> resolveProxyClass(String[] names) {
        return Proxy.getProxyClass(
                codecs.loader(), Stream.of(names).map(this::classNamed).toArray(Class<?>[]::new));
    }

    private Class<?> classNamed(String name) {
        Class<?> primitive = PRIMITIVES.get(name);
        return primitive != null ? primitive : codecs.classNamed(name);
    }
}
