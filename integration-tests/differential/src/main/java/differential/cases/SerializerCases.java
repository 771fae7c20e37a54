package differential.cases;

import static differential.Layout.placed;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapreduce.AvroJob;
import org.apache.avro.mapreduce.AvroKeyInputFormat;
import org.apache.avro.mapreduce.AvroKeyOutputFormat;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Job;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.serializer.KryoRegistrator;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** Programs that choose Kryo. */
final class SerializerCases extends Cases {
    private static final Schema PERSON = SchemaBuilder.record("Person")
            .fields()
            .requiredString("city")
            .optionalInt("age")
            .endRecord();

    public static final class People extends AvroKeyInputFormat<GenericRecord> {}

    /** Not serialisable, and without a constructor that takes nothing. */
    private static final class Plain {
        final int number;

        Plain(int number) {
            this.number = number;
        }

        @Override
        public String toString() {
            return "plain " + number;
        }
    }

    /** Shows whether it came through the user's serialiser. */
    private record Marked(int number, boolean wasRead) {}

    public static final class Registrator implements KryoRegistrator {
        @Override
        public void registerClasses(Kryo kryo) {
            kryo.register(Marked.class, new MarkedSerializer());
        }
    }

    private static final class MarkedSerializer extends Serializer<Marked> {
        @Override
        public void write(Kryo kryo, Output out, Marked value) {
            out.writeInt(value.number());
            out.writeString("end");
        }

        @Override
        public Marked read(Kryo kryo, Input in, Class<Marked> type) {
            return new Marked(in.readInt(), in.readString().equals("end"));
        }
    }

    SerializerCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        attempt(
                "Kryo context",
                () -> session.restart(Session.conf()
                        .set("spark.serializer", KryoSerializer.class.getName())
                        .set("spark.kryo.registrator", Registrator.class.getName())
                        .set("spark.rdd.compress", "true")
                        .set("spark.io.compression.codec", "zstd")
                        .registerKryoClasses(new Class<?>[] {Plain.class})));
        check(
                "Kryo registered class",
                () -> placed(
                        numbers(4, 2).keyBy(n -> n % 2).mapValues(Plain::new).groupByKey()));
        check(
                "Kryo user's serialiser in a shuffle",
                () -> placed(marked().partitionBy(new HashPartitioner(2)).mapValues(Marked::toString)));
        check("Kryo user's serialiser in a result", () -> marked().values().collect());
        check(
                "Kryo user's serialiser in a field",
                () -> marked().values()
                        .map(value -> new ArrayList<>(List.of(value)))
                        .collect());
        check(
                "Kryo user's serialiser in the cache",
                () -> marked().persist(StorageLevel.MEMORY_ONLY_SER())
                        .values()
                        .map(Marked::toString)
                        .collect());
        check("Kryo broadcast", () -> {
            Broadcast<Plain> plain = sc().broadcast(new Plain(7));
            return numbers(1, 1).map(n -> plain.value().number).collect();
        });
        check("Kryo Writables", () -> placed(HadoopCases.writables(left()).groupByKey(2)));
        check(
                "Avro shuffled",
                () -> placed(readAvro(writeAvro())
                        .keyBy(person -> person.get("city").toString())
                        .groupByKey(2)
                        .flatMapValues(Iterable::iterator)
                        .mapValues(GenericRecord::toString)));
        check(
                "Avro collected",
                () -> readAvro(writeAvro()).repartition(2).collect().stream()
                        .map(GenericRecord::toString)
                        .sorted()
                        .toList());
        check("Avro saved", () -> {
            Job job = Job.getInstance();
            AvroJob.setOutputKeySchema(job, PERSON);
            JavaPairRDD<AvroKey<GenericRecord>, NullWritable> people =
                    readAvro(writeAvro()).mapToPair(person -> new Tuple2<>(new AvroKey<>(person), NullWritable.get()));
            String folder = saved(path -> people.saveAsNewAPIHadoopFile(
                    path, AvroKey.class, NullWritable.class, AvroKeyOutputFormat.class, job.getConfiguration()));
            return all(
                    names(folder), readAvro(folder).map(GenericRecord::toString).collect());
        });
        session.stop();
    }

    private JavaPairRDD<Integer, Marked> marked() {
        return numbers(3, 2).keyBy(n -> n).mapValues(n -> new Marked(n, false));
    }

    private String writeAvro() throws IOException {
        String folder = folder();
        try (DataFileWriter<GenericRecord> out = new DataFileWriter<>(new GenericDatumWriter<>(PERSON))) {
            out.create(PERSON, new File(folder, "people.avro"));
            for (int age = 0; age < 5; age++) {
                GenericRecord person = new GenericData.Record(PERSON);
                person.put("city", age % 2 == 0 ? "Oslo" : "Rome");
                person.put("age", age == 0 ? null : age);
                out.append(person);
            }
        }
        return folder;
    }

    /** Copies the records, since Avro's reader reuses one. */
    @SuppressWarnings("unchecked") // A class literal has no type arguments.
    private JavaRDD<GenericRecord> readAvro(String path) {
        Class<AvroKey<GenericRecord>> key = (Class<AvroKey<GenericRecord>>) (Class<?>) AvroKey.class;
        return sc().newAPIHadoopFile(path, People.class, key, NullWritable.class, new Configuration())
                .map(pair -> GenericData.get().deepCopy(PERSON, pair._1().datum()));
    }
}
