package jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.LongAccumulator;
import scala.Tuple2;

/**
 * {@code PORT}: runs five shuffles and a save, as often as a listener on that loopback UDP port asks. The output shows
 * any change in the order of records on the way.
 *
 * <p>Each report is a datagram {@code PID TEXT}, and its sender waits for an answer. The driver reports {@code ready},
 * and after each run {@code counted} with its accumulators; the answer is the next output folder, or empty. Tasks
 * report {@code STEP HASH} at a few of their records, which are the same in every run.
 */
public final class ReportingShuffles {
    private static final int RECORDS = 24_000;
    private static final int KEYS = 3_000;
    private static final int RECORDS_PER_REPORT = 701;
    private static final int ANSWER_WAIT_MILLIS = 120_000;

    private final JavaSparkContext context;
    private final int port;
    private final List<LongAccumulator> counts;

    private ReportingShuffles(JavaSparkContext context, int port) {
        this.context = context;
        this.port = port;
        counts = IntStream.range(0, 5)
                .mapToObj(step -> context.sc().longAccumulator())
                .toList();
    }

    public static void main(String[] args) throws IOException {
        int port = Integer.parseInt(args[0]);
        try (JavaSparkContext context = new JavaSparkContext(new SparkConf())) {
            String output = report(port, "ready");
            while (!output.isEmpty()) {
                output = report(port, "counted " + new ReportingShuffles(context, port).run(output));
            }
        }
    }

    private List<Long> run(String output) {
        // Large enough for executors to serve it to each other.
        Broadcast<int[]> keys =
                context.broadcast(new Random(1).ints(RECORDS, 0, KEYS).toArray());
        JavaRDD<Integer> numbers =
                context.parallelize(IntStream.range(0, RECORDS).boxed().toList(), 6);
        JavaRDD<Tuple2<Integer, Integer>> cached = step(0, "cache", numbers.map(n -> new Tuple2<>(keys.value()[n], n)))
                .cache();

        JavaPairRDD<Integer, Integer> digests = JavaPairRDD.fromJavaRDD(cached).reduceByKey((a, b) -> 31 * a + b, 5);
        JavaRDD<String> joined =
                step(1, "join", JavaPairRDD.fromJavaRDD(cached).join(digests, 5).map(Tuple2::toString));
        JavaRDD<String>[] splits =
                step(2, "sample", joined.repartition(7).sample(false, 0.8, 11)).randomSplit(new double[] {2, 1}, 12);
        JavaPairRDD<String, Long> indexed =
                splits[1].union(splits[0].map(line -> "-" + line)).zipWithIndex();
        JavaRDD<String> grouped = step(3, "index", indexed.map(Tuple2::swap))
                .groupBy(pair -> pair._1() % 6_000, 6)
                .map(group -> group._1() + " " + String.join(" ", texts(group._2())));
        step(4, "save", grouped.repartition(4)).saveAsTextFile(output);
        return counts.stream().map(LongAccumulator::value).toList();
    }

    private static Iterable<String> texts(Iterable<Tuple2<Long, String>> pairs) {
        return StreamSupport.stream(pairs.spliterator(), false)
                .map(Tuple2::toString)
                .toList();
    }

    private <T> JavaRDD<T> step(int index, String name, JavaRDD<T> records) {
        LongAccumulator count = counts.get(index);
        int listener = port;
        return records.map(record -> {
            count.add(1);
            if (record.hashCode() % RECORDS_PER_REPORT == 0) {
                report(listener, name + " " + record.hashCode());
            }
            return record;
        });
    }

    private static String report(int port, String text) throws IOException {
        byte[] bytes = (ProcessHandle.current().pid() + " " + text).getBytes(UTF_8);
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            socket.setSoTimeout(ANSWER_WAIT_MILLIS);
            socket.connect(InetAddress.getLoopbackAddress(), port);
            socket.send(new DatagramPacket(bytes, bytes.length));
            DatagramPacket answer = new DatagramPacket(new byte[4096], 4096);
            socket.receive(answer);
            return new String(answer.getData(), 0, answer.getLength(), UTF_8);
        }
    }
}
