package jobs;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.hadoop.mapreduce.Job;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.example.ExampleInputFormat;
import org.apache.parquet.hadoop.example.ExampleOutputFormat;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.LongAccumulator;
import scala.Tuple2;

/** Sums orders in JSON by day and shop, saves them as Parquet, and prints what it saved. Takes the input and the output. */
public final class Nightly {
    private static final Logger LOG = LogManager.getLogger(Nightly.class);
    private static final ObjectMapper JSON = new ObjectMapper().registerModule(new JavaTimeModule());
    private static final MessageType TOTAL =
            MessageTypeParser.parseMessageType("message total { required binary key (STRING); required int64 cents; }");

    public record Order(
            LocalDate day, @JsonProperty("shop_name") String shop, long cents) {}

    private Nightly() {}

    public static void main(String[] args) throws IOException {
        SparkSession session =
                SparkSession.builder().config("spark.sql.shuffle.partitions", 2).getOrCreate();
        JavaSparkContext context = JavaSparkContext.fromSparkContext(session.sparkContext());
        AtomicLong read = new AtomicLong();
        session.sparkContext().addSparkListener(new SparkListener() {
            @Override
            public void onTaskEnd(SparkListenerTaskEnd end) {
                read.addAndGet(end.taskMetrics().inputMetrics().recordsRead());
            }
        });
        LongAccumulator malformed = session.sparkContext().longAccumulator("malformed");

        Job job = Job.getInstance(context.hadoopConfiguration());
        ExampleOutputFormat.setSchema(job, TOTAL);
        ExampleOutputFormat.setCompression(job, CompressionCodecName.SNAPPY);
        session.read()
                .textFile(args[0])
                .javaRDD()
                .flatMap(line -> parse(line, malformed).iterator())
                .mapToPair(order ->
                        new Tuple2<>(JSON.writeValueAsString(List.of(order.day(), order.shop())), order.cents()))
                .reduceByKey(Long::sum, 2)
                .mapToPair(total -> new Tuple2<Void, Group>(
                        null, new SimpleGroup(TOTAL).append("key", total._1()).append("cents", total._2())))
                .saveAsNewAPIHadoopFile(
                        args[1], Void.class, Group.class, ExampleOutputFormat.class, job.getConfiguration());
        LOG.warn("Skipped {} malformed lines", malformed.value());

        List<String> saved = context.newAPIHadoopFile(
                        args[1], ExampleInputFormat.class, Void.class, Group.class, context.hadoopConfiguration())
                .map(row -> row._2().getString("key", 0) + " " + row._2().getLong("cents", 0))
                .collect();
        session.stop();
        saved.stream().sorted().forEach(System.out::println);
        System.out.println(read + " records read, " + malformed.value() + " malformed");
    }

    private static Stream<Order> parse(String line, LongAccumulator malformed) {
        try {
            return Stream.of(JSON.readValue(line, Order.class));
        } catch (JsonProcessingException e) {
            malformed.add(1);
            return Stream.empty();
        }
    }
}
