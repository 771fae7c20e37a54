package dev.quickmatch.io;

import static org.assertj.core.api.Assertions.assertThat;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.serializer.KryoSerializer;
import org.junit.jupiter.api.Test;

class ObjectFileRulesTest extends WithContext {
    static final class LocalOnly implements Serializable, KryoSerializable {
        String note;

        @Override
        public void write(Kryo kryo, Output out) {}

        @Override
        public void read(Kryo kryo, Input in) {}
    }

    @Test
    void anObjectFileHoldsWhatJavaWritesWhateverKryoWouldLeaveOut() {
        restartWith("spark.serializer", KryoSerializer.class.getName());
        sc.parallelize(List.of("kept"), 1)
                .map(note -> {
                    LocalOnly record = new LocalOnly();
                    record.note = note;
                    return record;
                })
                .saveAsObjectFile(path("objects"));

        assertThat(sc.<LocalOnly>objectFile(path("objects"))
                        .map(record -> record.note)
                        .collect())
                .containsExactly("kept");
    }
}
