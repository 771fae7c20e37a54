package dev.quickmatch.benchmarks;

import dev.quickmatch.benchmarks.large.LargeRun;
import dev.quickmatch.benchmarks.large.LargeWorkload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.ParseException;

/** {@code benchmarks/run large}: whether time grows in line with the data, and executors stay in their containers. */
public final class LargeBenchmark {
    private static final int SMALL_HEAP_MIB = 512;
    private static final int DEFAULT_HEAP_MIB = 1024;
    private static final int CONTAINER_OVERHEAD_MIB = 384;
    private static final int FRACTION = 4;

    /** The shuffle, the reducers' spills, and room to spare. */
    private static final int DISK_PER_BYTE = 3;

    private static final String USAGE = """
            Usage: benchmarks/run large [OPTIONS] [WORKLOAD...]

            Workloads, all by default: %s
            Each runs at a quarter of its size and in full on 512 MiB executors, and at a quarter on 1 GiB ones.

              --scale NUMBER          The size of the input. Default: 1, which is up to 5 GB and needs 15 GB of disk.
              --java-options OPTIONS  More options for the executors, such as a profiler's agent.
              --help                  Print this text.

            The exit code is 1 if a run fails, an answer is wrong or an executor outgrows its container.""".formatted(Arrays.toString(LargeWorkload.values()));

    private final Path checkout = Path.of(System.getenv("QUICKMATCH_HOME"));
    private final List<String> problems = new ArrayList<>();
    private final double scale;
    private final String javaOptions;

    private LargeBenchmark(CommandLine line) throws ParseException {
        scale = Plan.scale(line, "1");
        javaOptions = line.getOptionValue("java-options", "");
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        Benchmark.runAndExit(args, USAGE, () -> {
            CommandLine line = Plan.commandLine(args, List.of(), List.of("scale", "java-options"));
            return new LargeBenchmark(line).run(workloads(line.getArgList()));
        });
    }

    private static List<LargeWorkload> workloads(List<String> names) throws ParseException {
        List<LargeWorkload> named = new ArrayList<>();
        for (String name : names) {
            named.add(Arrays.stream(LargeWorkload.values())
                    .filter(workload -> workload.toString().equals(name))
                    .findFirst()
                    .orElseThrow(() -> new ParseException("There is no workload named " + name + ". See --help.")));
        }
        return names.isEmpty() ? List.of(LargeWorkload.values()) : named;
    }

    private List<String> run(List<LargeWorkload> workloads) throws IOException, InterruptedException {
        long needed = DISK_PER_BYTE
                * workloads.stream().mapToLong(this::bytesOf).max().orElse(0);
        Path scratch = LargeRun.scratch(checkout);
        long free = Files.getFileStore(scratch).getUsableSpace();
        if (free < needed) {
            return List.of(String.format(
                    Locale.ROOT,
                    "This needs %.1f GB in %s, which has %.1f GB free. Make room, or lower --scale.",
                    needed / 1e9,
                    scratch,
                    free / 1e9));
        }
        System.out.println(
                "| Workload | GB | Heap, MiB | Seconds | × the quarter | Peak resident, MiB | Container, MiB |");
        System.out.println("|---|--:|--:|--:|--:|--:|--:|");
        for (LargeWorkload workload : workloads) {
            long bytes = bytesOf(workload);
            try {
                long quarterNanos = measure(workload, bytes / FRACTION, SMALL_HEAP_MIB, 0);
                measure(workload, bytes, SMALL_HEAP_MIB, quarterNanos);
                measure(workload, bytes / FRACTION, DEFAULT_HEAP_MIB, 0);
            } catch (LargeRun.FailedException e) {
                problems.add(String.valueOf(e.getMessage()));
            }
        }
        return problems;
    }

    private long bytesOf(LargeWorkload workload) {
        return (long) (scale * (double) workload.fullBytes());
    }

    /** Prints a row, with a ratio unless {@code quarterNanos} is 0, and returns the nanoseconds. */
    private long measure(LargeWorkload workload, long bytes, int heapMib, long quarterNanos)
            throws IOException, InterruptedException, LargeRun.FailedException {
        LargeRun run = LargeRun.of(checkout, workload, bytes, heapMib, javaOptions);
        int containerMib = heapMib + CONTAINER_OVERHEAD_MIB;
        System.out.printf(
                Locale.ROOT,
                "| %s | %.2f | %d | %.1f | %s | %s | %d |%n",
                workload,
                bytes / 1e9,
                heapMib,
                run.nanos() / 1e9,
                quarterNanos == 0 ? "" : String.format(Locale.ROOT, "%.1f", (double) run.nanos() / quarterNanos),
                run.peakMib().stream().map(String::valueOf).collect(Collectors.joining(", ")),
                containerMib);
        if (run.peakMib().stream().anyMatch(peak -> peak > containerMib)) {
            problems.add("In " + workload + ", an executor outgrew its container of " + containerMib + " MiB.");
        }
        return run.nanos();
    }
}
