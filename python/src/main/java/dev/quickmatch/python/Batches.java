package dev.quickmatch.python;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.io.LineBlock;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import net.razorvine.pickle.Pickler;
import net.razorvine.pickle.Unpickler;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** Turns the JVM's records into batches, and back. {@code pyspark/_worker/batches.py} has the forms. */
final class Batches {
    private static final int BATCH_BYTES = 128 * 1024;

    private Batches() {}

    /** Takes strings and {@link LineBlock}s, and gives blocks that Python splits at once. A line that holds a line feed is pickled by itself. */
    static Iterator<byte[]> ofLines(Iterator<Object> lines) {
        return new Iterator<>() {
            private final ByteArrayOutputStream block = new ByteArrayOutputStream();
            private @Nullable String odd;

            @Override
            public boolean hasNext() {
                return odd != null || lines.hasNext();
            }

            @Override
            public byte[] next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                block.reset();
                while (odd == null && block.size() < BATCH_BYTES && lines.hasNext()) {
                    Object next = lines.next();
                    if (next instanceof LineBlock run) {
                        if (block.size() == 0 && run.bytes().length > BATCH_BYTES / 2) {
                            return run.bytes();
                        }
                        block.writeBytes(run.bytes());
                    } else if (((String) next).indexOf('\n') >= 0) {
                        odd = (String) next;
                    } else {
                        block.write('\n');
                        block.writeBytes(((String) next).getBytes(UTF_8));
                    }
                }
                if (block.size() > 0) {
                    return block.toByteArray();
                }
                List<@Nullable String> alone = new ArrayList<>();
                alone.add(odd);
                odd = null;
                return pickle(alone);
            }
        };
    }

    /** The records must be of the JDK's plain classes. An {@code Object[]} becomes a tuple. */
    static <T> JavaRDD<byte[]> pickled(JavaRDD<T> rdd) {
        return rdd.mapPartitions(records -> new Iterator<byte[]>() {
            private int count = 1;

            @Override
            public boolean hasNext() {
                return records.hasNext();
            }

            @Override
            public byte[] next() {
                List<T> batch = new ArrayList<>();
                do {
                    batch.add(records.next());
                } while (batch.size() < count && records.hasNext());
                byte[] bytes = pickle(batch);
                count = bytes.length < BATCH_BYTES ? 2 * count : Math.max(1, count / 2);
                return bytes;
            }
        });
    }

    /** The batches must be pickled lists. */
    @SuppressWarnings("unchecked")
    static JavaRDD<Object> unpickled(JavaRDD<byte[]> batches) {
        return batches.flatMap(batch -> ((List<Object>) new Unpickler().loads(batch)).iterator());
    }

    static byte[] pickle(Object value) {
        try {
            return new Pickler(false).dumps(value);
        } catch (IOException e) {
            throw Sneaky.rethrow(e);
        }
    }
}
