package jobs;

import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.LongAccumulator;
import scala.Tuple2;

/**
 * {@code WIDTH...}: for each, sends a record from each of so many map tasks to each of as many reducers. Prints the
 * driver's live heap when only the last reducer still runs.
 */
public final class WideShuffle {
    private WideShuffle() {}

    public static void main(String[] args) throws Exception {
        try (JavaSparkContext context = new JavaSparkContext(new SparkConf())) {
            for (String width : args) {
                System.out.println(heapDuringShuffle(context, Integer.parseInt(width)));
            }
        }
    }

    private static long heapDuringShuffle(JavaSparkContext context, int width) throws Exception {
        LongAccumulator received = context.sc().longAccumulator();
        Future<?> job = context.parallelize(IntStream.range(0, width).boxed().toList(), width)
                .flatMapToPair(map -> IntStream.range(0, width)
                        .mapToObj(reducer -> new Tuple2<>(reducer, map))
                        .iterator())
                .partitionBy(new HashPartitioner(width))
                .foreachAsync(pair -> {
                    received.add(1);
                    if (TaskContext.getPartitionId() == width - 1) {
                        Thread.sleep(Long.MAX_VALUE);
                    }
                });
        while (received.sum() < (long) width * (width - 1)) {
            if (job.isDone()) {
                throw new IllegalStateException("The job ended early: " + job.get());
            }
            Thread.sleep(20);
        }
        long bytes = Footprint.liveHeapBytes();
        job.cancel(true);
        return bytes;
    }
}
