package dev.quickmatch.codec;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.serializers.ClosureSerializer;
import com.esotericsoftware.kryo.serializers.FieldSerializer;
import com.esotericsoftware.kryo.util.DefaultInstantiatorStrategy;
import java.io.IOException;
import java.io.NotSerializableException;
import java.lang.reflect.InvocationHandler;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Optional;
import org.objenesis.instantiator.ObjectInstantiator;
import org.objenesis.strategy.StdInstantiatorStrategy;
import scala.Tuple2;

/**
 * Serialises any object graph, with its shared references and cycles. Used by one thread at a time.
 *
 * <p>Kryo takes a graph in which it is known to copy every class faithfully. A graph with any other class goes whole
 * to Java serialisation, because references do not survive the border between the two.
 */
final class GraphSerializer {
    private static final int BY_KRYO = 0;
    private static final int BY_JAVA = 1;
    private static final List<Class<?>> SAFE_IN_KRYO = List.of(
            ArrayList.class,
            LinkedList.class,
            ArrayDeque.class,
            HashSet.class,
            LinkedHashSet.class,
            HashMap.class,
            BigInteger.class,
            BigDecimal.class,
            Optional.class,
            Object[].class,
            byte[].class,
            int[].class,
            long[].class,
            double[].class,
            String[].class);
    private static final int KEPT_BUFFER_BYTES = 1 << 20;

    private final ClassLoader loader;
    private final Kryo kryo = new FaithfulKryo();
    private final Input input = new Input();
    private Output output = new Output(256, -1);

    GraphSerializer(ClassLoader loader) {
        this.loader = loader;
        kryo.setClassLoader(loader);
        kryo.setRegistrationRequired(false);
        kryo.setReferences(true);
        kryo.setOptimizedGenerics(false);
        kryo.setInstantiatorStrategy(new DefaultInstantiatorStrategy(new StdInstantiatorStrategy()));
        SAFE_IN_KRYO.forEach(kryo::register);
        kryo.register(Tuple2.class);
        kryo.register(ClosureSerializer.Closure.class, new JavaForm());
        kryo.register(InvocationHandler.class, new JavaForm());
    }

    /** Writes a byte that says who wrote, the length, and the graph. */
    void write(Object root, ByteSink out) {
        try {
            output.reset();
            kryo.writeClassAndObject(output, root);
            put(BY_KRYO, output.getBuffer(), output.position(), out);
        } catch (NeedsJava e) {
            byte[] bytes = byJava(root);
            put(BY_JAVA, bytes, bytes.length, out);
        }
        if (output.position() > KEPT_BUFFER_BYTES) {
            output = new Output(256, -1);
        }
    }

    private static void put(int writer, byte[] bytes, int length, ByteSink out) {
        out.putByte(writer);
        out.putCount(length);
        out.putBytes(bytes, length);
    }

    Object read(ByteSource in) {
        boolean byJava = in.getByte() == BY_JAVA;
        int length = in.getCount();
        int at = in.take(length);
        if (byJava) {
            return JavaSerial.read(in.bytes, at, length, loader);
        }
        // Kryo changes bytes for a moment while it reads text, and other tasks may be reading this chunk.
        input.setBuffer(Arrays.copyOfRange(in.bytes, at, at + length));
        Object root = kryo.readClassAndObject(input);
        input.setBuffer(new byte[0]);
        return root;
    }

    private static byte[] byJava(Object root) {
        try {
            return JavaSerial.writeRecord(root);
        } catch (IOException e) {
            String advice = e instanceof NotSerializableException
                    ? "it holds a " + e.getMessage() + ". Leave that out of the record, or mark its field transient."
                    : String.valueOf(e.getMessage());
            throw new IllegalArgumentException(
                    "A " + root.getClass().getName() + " cannot be serialised: " + advice, e);
        }
    }

    private static final class FaithfulKryo extends Kryo {
        @Override
        @SuppressWarnings("rawtypes") // Kryo's signature.
        public Serializer<?> getDefaultSerializer(Class type) {
            return serializerOf(type);
        }

        private Serializer<?> serializerOf(Class<?> type) {
            if (type.isArray()
                    || Enum.class.isAssignableFrom(type)
                    || SAFE_IN_KRYO.contains(type)
                    || KryoSerializable.class.isAssignableFrom(type)) {
                return super.getDefaultSerializer(type);
            }
            PlainClass plain = PlainClass.of(type);
            if (plain == null) {
                return new JavaForm();
            }
            if (type.isRecord()) {
                return new RecordForm(plain);
            }
            FieldSerializer.FieldSerializerConfig config = new FieldSerializer.FieldSerializerConfig();
            config.setIgnoreSyntheticFields(false);
            return new FieldSerializer<>(this, type, config);
        }

        @Override
        @SuppressWarnings("rawtypes") // Kryo's signature.
        protected ObjectInstantiator<?> newInstantiator(Class type) {
            PlainClass plain = PlainClass.of(type);
            return plain == null ? super.newInstantiator(type) : plain::instantiate;
        }
    }

    /** A record, which need not be public. */
    private static final class RecordForm extends Serializer<Object> {
        private final PlainClass plain;

        RecordForm(PlainClass plain) {
            this.plain = plain;
        }

        @Override
        public void write(Kryo kryo, Output out, Object value) {
            for (Object component : plain.valuesOf(value)) {
                kryo.writeClassAndObject(out, component);
            }
        }

        @Override
        public Object read(Kryo kryo, Input in, Class<?> type) {
            Object[] components = new Object[plain.fields.length];
            Arrays.setAll(components, i -> kryo.readClassAndObject(in));
            return plain.withValues(components);
        }
    }

    /** Ends Kryo's try at an object that only Java serialisation is trusted with. */
    private static final class JavaForm extends Serializer<Object> {
        @Override
        public void write(Kryo kryo, Output out, Object value) {
            throw new NeedsJava();
        }

        @Override
        public Object read(Kryo kryo, Input in, Class<?> type) {
            throw new IllegalStateException("Kryo never writes a " + type.getName());
        }
    }

    /** Thrown for every such record, so it takes no stack trace. */
    private static final class NeedsJava extends KryoException {
        private static final long serialVersionUID = 1L;

        @Override
        public synchronized Throwable fillInStackTrace() {
            return this;
        }
    }
}
