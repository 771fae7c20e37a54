package dev.quickmatch.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.benchmarks.input.Seeded;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import scala.Tuple2;

/**
 * {@code PACE LOSE}: k-means over cached points, with a broadcast and a shuffle in each round. If LOSE is true, an
 * executor dies in a task of the middle round. Prints a digest of the centres, and then each round's nanoseconds. The
 * first round fills the cache.
 */
public final class RecoveryJob {
    static final int ROUNDS = 30;

    private static final int PARTITIONS = 16;
    private static final int DIMENSIONS = 10;
    private static final int CENTRES = 16;

    /** What a task's time goes to. */
    enum Pace {
        /** On fewer cores than executors, the others take over a lost executor's core, which hides an uneven load. */
        COMPUTING(60_000, 0),

        /** Tasks mostly sleep, so each executor acts as if it had a core of its own. Making a partition takes longer. */
        WAITING(1_000, 50);

        final int pointsPerPartition;
        final int taskMillis;

        Pace(int pointsPerPartition, int taskMillis) {
            this.pointsPerPartition = pointsPerPartition;
            this.taskMillis = taskMillis;
        }
    }

    private RecoveryJob() {}

    public static void main(String[] args) {
        Pace pace = Pace.valueOf(args[0]);
        boolean lose = Boolean.parseBoolean(args[1]);
        try (JavaSparkContext sc = new JavaSparkContext(new SparkConf())) {
            JavaRDD<int[]> points = sc.parallelize(
                            IntStream.range(0, PARTITIONS).boxed().toList(), PARTITIONS)
                    .flatMap(partition -> {
                        Thread.sleep(2L * pace.taskMillis);
                        return IntStream.range(0, pace.pointsPerPartition)
                                .mapToObj(index -> point(Seeded.mix(partition, index)))
                                .iterator();
                    })
                    .cache();
            int[][] centres =
                    IntStream.range(0, CENTRES).mapToObj(RecoveryJob::point).toArray(int[][]::new);
            List<Long> nanos = new ArrayList<>();
            for (int round = 0; round < ROUNDS; round++) {
                long start = System.nanoTime();
                centres = improve(paced(points, pace, lose && round == ROUNDS / 2), sc.broadcast(centres));
                nanos.add(System.nanoTime() - start);
            }
            System.out.println(Arrays.deepHashCode(centres));
            nanos.forEach(System.out::println);
        }
    }

    private static JavaRDD<int[]> paced(JavaRDD<int[]> points, Pace pace, boolean lose) {
        return points.mapPartitions(all -> {
            Thread.sleep(pace.taskMillis);
            TaskContext task = requireNonNull(TaskContext.get());
            if (lose && task.partitionId() == PARTITIONS / 2 && task.attemptNumber() == 0) {
                Runtime.getRuntime().halt(137);
            }
            return all;
        });
    }

    private static int[] point(long seed) {
        int[] point = new int[DIMENSIONS];
        Arrays.setAll(point, i -> (int) Seeded.below(Seeded.mix(seed, i), 1_000));
        return point;
    }

    /** In whole numbers, so that the answer is exact. */
    private static int[][] improve(JavaRDD<int[]> points, Broadcast<int[][]> centres) {
        int[][] better = centres.value().clone();
        points.mapToPair(point -> new Tuple2<>(nearest(point, centres.value()), point))
                .aggregateByKey(new long[DIMENSIONS + 1], 4, RecoveryJob::add, RecoveryJob::merge)
                .collectAsMap()
                .forEach((centre, sums) -> better[centre] = IntStream.range(0, DIMENSIONS)
                        .map(i -> (int) (sums[i] / sums[DIMENSIONS]))
                        .toArray());
        return better;
    }

    private static int nearest(int[] point, int[][] centres) {
        int best = 0;
        int least = Integer.MAX_VALUE;
        for (int centre = 0; centre < centres.length; centre++) {
            int distance = 0;
            for (int i = 0; i < DIMENSIONS; i++) {
                int difference = point[i] - centres[centre][i];
                distance += difference * difference;
            }
            if (distance < least) {
                least = distance;
                best = centre;
            }
        }
        return best;
    }

    /** The last sum is the count. */
    private static long[] add(long[] sums, int[] point) {
        for (int i = 0; i < DIMENSIONS; i++) {
            sums[i] += point[i];
        }
        sums[DIMENSIONS]++;
        return sums;
    }

    private static long[] merge(long[] sums, long[] more) {
        Arrays.setAll(sums, i -> sums[i] + more[i]);
        return sums;
    }
}
