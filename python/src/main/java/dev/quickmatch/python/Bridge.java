package dev.quickmatch.python;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.quickmatch.config.Keys;
import dev.quickmatch.driver.application.FailureReport;
import dev.quickmatch.driver.operations.RddHandle;
import dev.quickmatch.driver.operations.Reads;
import dev.quickmatch.driver.operations.Saves;
import dev.quickmatch.plan.KeyHashPartitioner;
import dev.quickmatch.plan.Op;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringTokenizer;
import java.util.function.Function;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.EngineRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** What the Python driver calls through Py4J, beside the Java API. An action returns its ticket for {@link Transfers}. */
public final class Bridge {
    private final Transfers transfers;
    private final Function<String, Object> objects;
    private volatile @Nullable Running running;

    /** It holds the accumulator, since the engine forgets one that is unreachable. */
    private record Running(
            JavaSparkContext context, AccumulatorUpdates updates, long accumulator, WorkerDaemon.Setup workers) {}

    Bridge(Transfers transfers, Function<String, Object> objects) {
        this.transfers = transfers;
        this.objects = objects;
    }

    /** The settings that the launcher was given, as keys and values in turn, each ended by NUL. One text is one call. */
    public String launchSettings() {
        StringBuilder text = new StringBuilder();
        new SparkConf()
                .getAllAsJavaMap()
                .forEach((key, value) ->
                        text.append(key).append('\0').append(value).append('\0'));
        return text.toString();
    }

    /** Takes settings in the form of {@link #launchSettings}, and the interpreter that the workers run and its version. */
    public JavaSparkContext start(String settings, String python, String version) {
        SparkConf conf = new SparkConf(false);
        Map<String, String> variables =
                new HashMap<>(Map.of("PYTHONHASHSEED", System.getenv().getOrDefault("PYTHONHASHSEED", "")));
        String[] words = settings.split("\0", -1);
        for (int i = 0; i + 1 < words.length; i += 2) {
            conf.set(words[i], words[i + 1]);
        }
        for (Tuple2<String, String> variable : conf.getAllWithPrefix(Keys.EXECUTOR_ENV_PREFIX)) {
            variables.put(variable._1(), variable._2());
        }
        JavaSparkContext context = new JavaSparkContext(conf);
        AccumulatorUpdates updates = new AccumulatorUpdates(-1, transfers.accumulatorUpdates);
        long accumulator = context.sc().driver().accumulators().register(updates);
        variables.put("PYTHONHASHSEED", PythonDriver.hashSeed(variables));
        running = new Running(
                context, updates, accumulator, new WorkerDaemon.Setup(python, version, Map.copyOf(variables)));
        return context;
    }

    public void stop() {
        running().context.stop();
        WorkerDaemon.stopAll();
    }

    /** This thread's, for {@link #adoptLocalProperties}. */
    public Map<String, String> localProperties() {
        return new HashMap<>(running().context.sc().driver().localProperties().current());
    }

    public void adoptLocalProperties(Map<String, String> properties) {
        properties.forEach(running().context::setLocalProperty);
    }

    public JavaRDD<byte[]> parallelize(int upload, int slices) {
        return running().context.parallelize(transfers.take(upload), slices);
    }

    public Broadcast<byte[]> broadcast(int upload) {
        return running().context.broadcast(transfers.take(upload).get(0));
    }

    /**
     * Runs a command on each partition of the inputs. With {@code reducers}, its batches are shuffled as it says.
     * Broadcasts and inputs are {@link #listed}.
     */
    public JavaRDD<byte[]> compute(byte[] command, String broadcasts, String inputs, int reducers) {
        Running now = running();
        PythonFunction function =
                new PythonFunction(now.workers, now.accumulator, command, listed(broadcasts), reducers > 0);
        RddHandle[] handles = handlesOf(inputs).toArray(RddHandle[]::new);
        RddHandle computed = handles[0].zipPartitions(
                new Op.ZipPartitions(function), false, Arrays.copyOfRange(handles, 1, handles.length));
        if (reducers > 0) {
            computed = computed.partitionBy(new KeyHashPartitioner(reducers))
                    .then(new Op.MapRecords(pair -> ((Tuple2<?, ?>) requireNonNull(pair))._2()), false);
        }
        return new JavaRDD<>(EngineRDD.apply(now.context.sc(), computed, byte[].class), null);
    }

    /** The parts are {@link #listed}. */
    public JavaRDD<byte[]> union(String parts) {
        RddHandle union = RddHandle.union(handlesOf(parts));
        return new JavaRDD<>(EngineRDD.apply(running().context.sc(), union, byte[].class), null);
    }

    /** Each pair of a left and a right batch, one after the other. */
    public JavaRDD<byte[]> cartesian(JavaRDD<byte[]> left, JavaRDD<byte[]> right) {
        return left.cartesian(right)
                .flatMap(pair -> List.of(pair._1(), pair._2()).iterator());
    }

    public JavaRDD<byte[]> textFile(String path, int partitions) {
        SparkContext context = running().context.sc();
        RddHandle lines = Reads.textInBlocks(context.driver().rdds(), path, partitions);
        return new JavaRDD<>(
                        EngineRDD.<Object>apply(context, lines, Object.class).setName(path), null)
                .mapPartitions(Batches::ofLines);
    }

    public JavaRDD<byte[]> wholeTextFiles(String path, int partitions) {
        return Batches.pickled(
                running().context.wholeTextFiles(path, partitions).map(file -> new Object[] {file._1(), file._2()}));
    }

    public JavaRDD<byte[]> binaryFiles(String path, int partitions) {
        return Batches.pickled(running().context.binaryFiles(path, partitions).map(file ->
                new Object[] {file._1(), file._2().toArray()}));
    }

    public JavaRDD<byte[]> binaryRecords(String path, int bytes) {
        return Batches.pickled(running().context.binaryRecords(path, bytes));
    }

    /** See {@link HadoopFormats} for the options. */
    public JavaRDD<byte[]> readFormat(Map<String, String> options, Map<String, String> conf) throws Exception {
        return new HadoopFormats(running().context, options, conf).read();
    }

    public int saveFormat(JavaRDD<byte[]> pairs, Map<String, String> options, Map<String, String> conf) {
        return perform(() -> new HadoopFormats(running().context, options, conf).save(pairs));
    }

    /** Each batch is lines of UTF-8. */
    public int saveText(JavaRDD<byte[]> blocks, String path, @Nullable String codec) {
        return perform(() -> Saves.text(
                blocks.map(block -> new String(block, 1, block.length - 1, UTF_8))
                        .rdd()
                        .engineRdd(),
                path,
                codec));
    }

    public int savePickles(JavaRDD<byte[]> batches, String path) {
        return perform(() -> batches.saveAsObjectFile(path));
    }

    /** The result is a number in decimal. */
    public int countDistinct(JavaRDD<byte[]> hashes, double relativeError) {
        return transfers.start(
                () -> List.of(Long.toString(Batches.unpickled(hashes).countApproxDistinct(relativeError))
                        .getBytes(UTF_8)));
    }

    public int collect(JavaRDD<byte[]> rdd) {
        return transfers.start(rdd::collect);
    }

    /** Takes the partitions' numbers, separated by commas. */
    public int collectPartitions(JavaRDD<byte[]> rdd, String partitions) {
        int[] numbers = Arrays.stream(partitions.split(",", -1))
                .mapToInt(Integer::parseInt)
                .toArray();
        return transfers.start(() -> Arrays.stream(rdd.collectPartitions(numbers))
                .flatMap(List::stream)
                .toList());
    }

    public void cancel(int ticket) {
        transfers.cancel(ticket);
    }

    /** Throws what the action failed with. */
    public void rethrow(int ticket) throws InterruptedException {
        transfers.rethrow(ticket);
    }

    /** A failure without the JVM's stack. */
    public String describe(Throwable failure) {
        return failure instanceof SparkException
                ? String.valueOf(failure.getMessage())
                : FailureReport.of(failure).split("\n\tat ", 2)[0];
    }

    private interface Effect {
        void run() throws Exception;
    }

    private int perform(Effect effect) {
        return transfers.start(() -> {
            effect.run();
            return List.of();
        });
    }

    /** Takes Py4J's ids, separated by spaces. Its own way to pass a list makes a call for each element. */
    @SuppressWarnings("unchecked") // The Python half knows what it passes.
    private <T> List<T> listed(String ids) {
        return Collections.list(new StringTokenizer(ids)).stream()
                .map(id -> (T) objects.apply((String) id))
                .toList();
    }

    private List<RddHandle> handlesOf(String rdds) {
        return this.<JavaRDD<byte[]>>listed(rdds).stream()
                .map(rdd -> rdd.rdd().engineRdd())
                .toList();
    }

    private Running running() {
        return requireNonNull(running, "No context has been started");
    }
}
