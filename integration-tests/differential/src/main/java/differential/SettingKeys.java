package differential;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.internal.config.ConfigEntry;
import scala.Option;
import scala.Product;
import scala.Tuple2;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Prints the keys that Spark knows, one to a line: those that it registers, their other names, and those that it looks
 * up during a job. It runs on Spark alone.
 */
public final class SettingKeys {
    private static final String REGISTRIES =
            "Deploy History Kryo Network Python R Status Streaming Tests UI Worker package";
    private static final Set<String> KEYS = new ConcurrentSkipListSet<>();

    private SettingKeys() {}

    private static final class Watched extends SparkConf {
        private static final long serialVersionUID = 1L;

        @Override
        public Option<String> getOption(String key) {
            KEYS.add(key);
            return super.getOption(key);
        }

        @Override
        public boolean contains(String key) {
            KEYS.add(key);
            return super.contains(key);
        }

        /** A context keeps a copy. */
        @Override
        public SparkConf clone() {
            Watched copy = new Watched();
            for (Tuple2<String, String> entry : getAll()) {
                copy.set(entry._1(), entry._2());
            }
            return copy;
        }
    }

    public static void main(String[] args) throws ReflectiveOperationException {
        for (String registry : REGISTRIES.split(" ", -1)) {
            Class.forName("org.apache.spark.internal.config." + registry + "$");
        }
        Class.forName("org.apache.spark.deploy.yarn.config.package$");
        try (JavaSparkContext context = new JavaSparkContext(new Watched())) {
            context.parallelize(List.of(1, 2, 3), 2).cache().distinct().count();
        }
        for (ConfigEntry<?> entry : ConfigEntry.listAllEntries()) {
            KEYS.add(entry.key());
            KEYS.addAll(CollectionConverters.asJava(entry.alternatives()));
            if (entry.prependedKey().isDefined()) {
                KEYS.add(entry.prependedKey().get());
            }
        }
        addOlderNames();
        KEYS.forEach(System.out::println);
    }

    /** By reflection, since Java cannot name the type of the result. */
    private static void addOlderNames() throws ReflectiveOperationException {
        Class<?> companion = Class.forName("org.apache.spark.SparkConf$");
        Object table = companion
                .getMethod("org$apache$spark$SparkConf$$configsWithAlternatives")
                .invoke(companion.getField("MODULE$").get(null));
        for (Map.Entry<?, ?> entry :
                CollectionConverters.asJava((scala.collection.Map<?, ?>) table).entrySet()) {
            KEYS.add((String) entry.getKey());
            for (Object older : CollectionConverters.asJava((scala.collection.Seq<?>) entry.getValue())) {
                KEYS.add((String) ((Product) older).productElement(0));
            }
        }
    }
}
