package dev.quickmatch.benchmarks.large;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/**
 * One workload's run through {@code bin/spark-submit}, on two executors of one core.
 *
 * @param peakMib each executor's peak resident memory; empty where there is no {@code /proc}
 */
public record LargeRun(long nanos, List<Long> peakMib) {
    private static final int POLL_MILLIS = 100;
    private static final int DRIVER_MIB = 300;

    /** The job failed, or its answer was wrong. */
    public static final class FailedException extends Exception {
        private static final long serialVersionUID = 1L;

        FailedException(String message) {
            super(message);
        }
    }

    /** Where the executors spill. */
    public static Path scratch(Path checkout) throws IOException {
        return Files.createDirectories(checkout.resolve("benchmarks/target/scratch"));
    }

    public static LargeRun of(Path checkout, LargeWorkload workload, long bytes, int heapMib, String javaOptions)
            throws IOException, InterruptedException, FailedException {
        Path target = checkout.resolve("benchmarks/target");
        Path log = Files.createDirectories(target.resolve("logs"))
                .resolve("large-" + workload + "-" + bytes + "-" + heapMib + "m.log");
        ProcessBuilder builder = new ProcessBuilder(
                        checkout.resolve("bin/spark-submit").toString(),
                        "--master=local-cluster[2,1," + heapMib + "]",
                        "--driver-memory=" + DRIVER_MIB + "m",
                        // A retry would hide a task that ran out of memory.
                        "--conf=spark.task.maxFailures=1",
                        "--conf=spark.local.dir=" + scratch(checkout),
                        "--conf=spark.executor.extraJavaOptions=" + javaOptions,
                        "--class=" + LargeWorkload.class.getName(),
                        target.resolve("quickmatch-benchmarks.jar").toString(),
                        workload.name(),
                        Long.toString(bytes))
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        // The user's own settings and cluster stay out: the scratch folder holds none.
        builder.environment().keySet().removeIf(name -> name.matches("(SPARK|HADOOP|YARN)_.*"));
        builder.environment().put("SPARK_CONF_DIR", scratch(checkout).toString());
        Process driver = builder.start();
        Map<Long, Long> peaks = new TreeMap<>();
        while (!driver.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
            driver.children().forEach(child -> notePeak(child.pid(), peaks));
        }
        long nanos = Files.readAllLines(log, ISO_8859_1).stream()
                .filter(line -> driver.exitValue() == 0 && line.startsWith(LargeWorkload.TIME_MARK))
                .mapToLong(line -> Long.parseLong(line.substring(LargeWorkload.TIME_MARK.length())))
                .findFirst()
                .orElseThrow(() -> new FailedException(workload + " failed. See " + log));
        return new LargeRun(nanos, List.copyOf(peaks.values()));
    }

    /** Linux keeps each process's high-water mark, so no peak falls between two looks. */
    private static void notePeak(long pid, Map<Long, Long> peaks) {
        Path process = Path.of("/proc", Long.toString(pid));
        try {
            if (Files.readString(process.resolve("cmdline"), ISO_8859_1).contains("ExecutorMain")) {
                Files.readAllLines(process.resolve("status"), ISO_8859_1).stream()
                        .filter(line -> line.startsWith("VmHWM:"))
                        .forEach(line -> peaks.put(pid, Long.parseLong(line.replaceAll("\\D", "")) / 1024));
            }
        } catch (IOException e) {
            // The process has just ended, or this is not Linux.
        }
    }
}
