package dev.quickmatch.it;

import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkExecutorInfo;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Tests whose driver is this JVM. Successive ones that ask for the same cluster share it, since a start takes seconds. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Timeout(180)
@DriverInThisJvm
abstract class OnExecutorProcesses {
    /** Verifying classes is much of an executor's start. The executors of {@link LocalClusterIT} still do it. */
    private static final String QUICK_START =
            TestCluster.QUICK_START + " -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote";

    JavaSparkContext sc;

    private Path localFolder;
    private List<Object> shape = List.of();
    private int executors;

    @BeforeAll
    final void keepLocalFolder(@TempDir Path folder) {
        localFolder = folder;
    }

    /** Where so many executors of 192 MiB run. */
    SparkConf master(int executors, int cores) throws Exception {
        return new SparkConf().setMaster("local-cluster[" + executors + "," + cores + ",192]");
    }

    /** Leaves {@link #sc} with every executor up and idle. A setting is {@code key=value}. */
    final void cluster(int executors, int cores, String... settings) throws Exception {
        start(executors, cores, settings);
        awaitIdle();
    }

    /** Does not wait for the executors, which dynamic allocation may release before all are up. */
    final void start(int executors, int cores, String... settings) throws Exception {
        List<Object> wanted = List.of(executors, cores, List.of(settings));
        if (!wanted.equals(shape)) {
            stop();
            SparkConf conf = master(executors, cores)
                    .setAppName(getClass().getSimpleName())
                    .set("spark.local.dir", localFolder.toString())
                    .set("spark.locality.wait", "50ms")
                    .set("spark.executor.maxNumFailures", "100")
                    .set("spark.executor.extraJavaOptions", QUICK_START);
            Stream.of(settings).map(setting -> setting.split("=", 2)).forEach(pair -> conf.set(pair[0], pair[1]));
            sc = new JavaSparkContext(conf);
            shape = wanted;
            this.executors = executors;
        }
    }

    final void awaitIdle() throws Exception {
        Await.until("all executors are up and idle", () -> {
            SparkExecutorInfo[] infos = sc.statusTracker().getExecutorInfos();
            return infos.length == executors && Stream.of(infos).allMatch(info -> info.numRunningTasks() == 0);
        });
    }

    @AfterEach
    final void cancelWhatAFailedTestLeft() {
        if (sc != null) {
            sc.cancelAllJobs();
        }
    }

    @AfterAll
    final void stop() {
        if (sc != null) {
            sc.stop();
            sc = null;
            shape = List.of();
        }
    }

    static long pid() {
        return ProcessHandle.current().pid();
    }

    static List<Integer> range(int count) {
        return IntStream.range(0, count).boxed().toList();
    }

    final JavaRDD<Integer> numbers(int count, int partitions) {
        return sc.parallelize(range(count), partitions);
    }

    /** Notes the event whenever a partition is computed. */
    static <T> JavaRDD<T> noting(Journal journal, String event, JavaRDD<T> records) {
        return records.mapPartitions(all -> {
            journal.note(event);
            return all;
        });
    }

    /** Only a process that the tests have started is found. */
    static ProcessHandle executor(long pid) {
        return StandaloneCluster.starter()
                .descendants()
                .filter(child -> child.pid() == pid)
                .findAny()
                .orElseThrow();
    }

    /** Returns when the driver has noticed. */
    final void kill(long pid) throws Exception {
        Set<Integer> before = ports();
        executor(pid).destroyForcibly();
        Await.until("the driver misses the executor", () -> !ports().containsAll(before));
    }

    private Set<Integer> ports() {
        return Arrays.stream(sc.statusTracker().getExecutorInfos())
                .map(SparkExecutorInfo::port)
                .collect(toSet());
    }

    /** The files of shuffles, spills and cached partitions, on all executors. */
    final Set<Path> localFiles() throws IOException {
        while (true) {
            try (Stream<Path> paths = Files.walk(localFolder)) {
                return paths.filter(Files::isRegularFile).collect(toSet());
            } catch (UncheckedIOException e) {
                if (!(e.getCause() instanceof NoSuchFileException)) {
                    throw e;
                }
            }
        }
    }

    final List<Path> localFilesSince(Set<Path> before) throws IOException {
        return localFiles().stream()
                .filter(file -> !before.contains(file))
                .sorted()
                .toList();
    }
}
