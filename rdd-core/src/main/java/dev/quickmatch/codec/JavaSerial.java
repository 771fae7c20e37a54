package dev.quickmatch.codec;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Java serialisation between JVMs that run the same class files. A class is written as its name alone, which saves
 * most of the time and space that a small stream takes.
 */
public final class JavaSerial {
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

    private JavaSerial() {}

    /** By Java's rules: everything reachable must be serialisable. */
    public static byte[] write(Object root) throws IOException {
        return write(root, false);
    }

    /** As {@link #write}, but plain classes and views of collections need not be serialisable. */
    public static byte[] writeRecord(Object root) throws IOException {
        return write(root, true);
    }

    private static byte[] write(Object root, boolean lenient) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
        try (ObjectOutputStream out = new Writer(bytes, lenient)) {
            out.writeObject(root);
        }
        return bytes.toByteArray();
    }

    public static Object read(byte[] bytes, ClassLoader loader) {
        return read(bytes, 0, bytes.length, loader);
    }

    static Object read(byte[] bytes, int offset, int length, ClassLoader loader) {
        try (ObjectInputStream in = new Reader(new ByteArrayInputStream(bytes, offset, length), loader)) {
            return in.readObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (ClassNotFoundException e) {
            throw Codecs.missingClass(e);
        }
    }

    private static final class Writer extends ObjectOutputStream {
        /** The objects whose {@link FieldValues} are being written. */
        final Set<Object> open = Collections.newSetFromMap(new IdentityHashMap<>(2));

        Writer(OutputStream out, boolean lenient) throws IOException {
            super(out);
            enableReplaceObject(lenient);
        }

        @Override
        protected void writeClassDescriptor(ObjectStreamClass description) throws IOException {
            writeUTF(description.getName());
        }

        @Override
        protected Object replaceObject(Object value) {
            if (value instanceof Serializable) {
                return value;
            }
            PlainClass plain = PlainClass.of(value.getClass());
            if (plain != null) {
                return new FieldValues(value, plain.valuesOf(value));
            } else if (value instanceof Optional<?> optional) {
                return new OptionalValue(optional.orElse(null));
            } else if (value instanceof Set<?> set) {
                return new LinkedHashSet<>(set);
            } else if (value instanceof Collection<?> collection) {
                return new ArrayList<>(collection);
            }
            return value instanceof Map<?, ?> map ? new LinkedHashMap<>(map) : value;
        }
    }

    /** Stands in the stream for an instance of a plain class that is not serialisable. */
    private static final class FieldValues implements Serializable {
        private static final long serialVersionUID = 1L;

        private final transient Object original;
        private final Class<?> type;
        private final @Nullable Object[] values;

        FieldValues(Object original, @Nullable Object[] values) {
            this.original = original;
            this.type = original.getClass();
            this.values = values;
        }

        /** A reference back to an object that is still being read would get this stand-in, so it is refused. */
        private void writeObject(ObjectOutputStream out) throws IOException {
            Set<Object> open = ((Writer) out).open;
            open.add(original);
            if (ObjectGraph.pathTo(values, open::contains).isPresent()) {
                throw new IOException("a " + type.getName()
                        + " is part of a cycle of references. Make the classes of that cycle Serializable.");
            }
            out.defaultWriteObject();
            open.remove(original);
        }

        private Object readResolve() {
            return requireNonNull(PlainClass.of(type)).withValues(values);
        }
    }

    private record OptionalValue(@Nullable Object value) implements Serializable {
        private Object readResolve() {
            return Optional.ofNullable(value);
        }
    }

    private static final class Reader extends ObjectInputStream {
        private final ClassLoader loader;

        Reader(InputStream in, ClassLoader loader) throws IOException {
            super(in);
            this.loader = loader;
        }

        @Override
        protected ObjectStreamClass readClassDescriptor() throws IOException {
            String name = readUTF();
            try {
                Class<?> primitive = PRIMITIVES.get(name);
                return ObjectStreamClass.lookupAny(primitive != null ? primitive : Class.forName(name, false, loader));
            } catch (ClassNotFoundException e) {
                throw Codecs.missingClass(e);
            }
        }

        @Override
        protected Class<?> resolveClass(ObjectStreamClass description) {
            return description.forClass();
        }

        @Override
        @SuppressWarnings("deprecation") // The stream needs the class, not an instance.
        protected Class<?> resolveProxyClass(String[] names) throws ClassNotFoundException {
            Class<?>[] interfaces = new Class<?>[names.length];
            for (int i = 0; i < names.length; i++) {
                interfaces[i] = Class.forName(names[i], false, loader);
            }
            return Proxy.getProxyClass(loader, interfaces);
        }
    }
}
