package differential.random;

import differential.kinds.Kind;
import differential.kinds.Trait;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.JavaSerializer;
import org.apache.spark.serializer.KryoSerializer;

/**
 * The settings of a context.
 *
 * @param spills whether Quickmatch's budget is so small that a few thousand records pass each of its limits
 */
public record Setup(boolean kryo, boolean spills) {
    public SparkConf conf() {
        SparkConf conf = new SparkConf()
                .setAppName("random programs")
                .set("spark.serializer", (kryo ? KryoSerializer.class : JavaSerializer.class).getName());
        return spills ? conf.set("quickmatch.memory.budget", "1m") : conf;
    }

    /** The kinds that Spark carries rightly with this serialiser. */
    List<Kind> kinds() {
        return Stream.of(Kind.values())
                .filter(kind -> !kind.is(kryo ? Trait.JAVA_ONLY : Trait.KRYO_ONLY))
                .toList();
    }

    @Override
    public String toString() {
        return (kryo ? "Kryo" : "Java serialisation") + (spills ? ", a budget of 1 MiB" : "");
    }
}
