package jobs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/**
 * {@code SIGNALS TASKS}: gives the web UI something for each page, prints its address, and then waits in a job until the
 * file {@code SIGNALS/finish} exists, and after that job until {@code SIGNALS/exit} does.
 */
public final class ShowEverything {
    private static final String NAME = "<script>document.title = 'hacked'</script>";

    private ShowEverything() {}

    public static void main(String[] args) throws Exception {
        String signals = args[0];
        try (JavaSparkContext context =
                new JavaSparkContext(new SparkConf().set("spark.hadoop.store.password", "open sesame"))) {
            JavaPairRDD<Integer, byte[]> visits = context.parallelize(
                            IntStream.range(0, 8_000).boxed().toList(), 4)
                    .mapToPair(n -> new Tuple2<>(n % 10 == 0 ? n : 1, new byte[1_000]))
                    .setName(NAME)
                    .cache();

            visits.groupByKey(8).count();

            context.setJobDescription(NAME);
            try {
                visits.coalesce(1).foreach(visit -> {
                    throw new IOException(NAME);
                });
            } catch (Exception expected) {
                context.setJobDescription(null);
            }
            int tasks = Integer.parseInt(args[1]);
            context.parallelize(IntStream.range(0, tasks).boxed().toList(), tasks)
                    .count();

            System.out.println(context.sc().uiWebUrl().get());
            context.parallelize(List.of(1), 1).foreach(n -> await(Path.of(signals, "finish")));
            await(Path.of(signals, "exit"));
        }
    }

    private static void await(Path file) throws InterruptedException {
        for (int tries = 0; tries < 6_000 && !Files.exists(file); tries++) {
            Thread.sleep(50);
        }
    }
}
