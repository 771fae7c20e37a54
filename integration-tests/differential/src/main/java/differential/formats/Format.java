package differential.formats;

import differential.kinds.Kind;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** A file format with its options. A row is what a program makes or takes from a record, under either API. */
public interface Format extends Serializable {
    /** The function gives a random number below its argument. The kind is for the format that can hold any. */
    static List<Format> oneOfEach(IntUnaryOperator below, Kind kind) {
        return List.of(
                new Parquet(anyOf(Parquet.CODECS, below)),
                new Orc(anyOf(Orc.CODECS, below)),
                new Avro(anyOf(Avro.CODECS, below), false),
                new Avro(anyOf(Avro.CODECS, below), true),
                new Sequence(anyOf(Sequence.KINDS, below), anyOf(Sequence.KINDS, below), anyOf(Sequence.MODES, below)),
                new OwnReader(kind, below.applyAsInt(2) == 0));
    }

    private static <T> T anyOf(List<T> choices, IntUnaryOperator below) {
        return choices.get(below.applyAsInt(choices.size()));
    }

    Object row(int number);

    Object rowOf(Tuple2<Object, Object> record);

    String show(Object row);

    void save(JavaRDD<Object> rows, Api api, String path);

    /** If it {@code selects}, the reader is asked for a part of the columns or rows, where the format can do that. */
    JavaPairRDD<Object, Object> read(JavaSparkContext context, Api api, String path, boolean selects);

    /** Whether each row that is read is an object of its own, so that Spark can cache it. */
    boolean readsFreshRows();

    /** Whether Spark can shuffle the rows with Kryo. */
    boolean kryoCanCarryRows();
}
