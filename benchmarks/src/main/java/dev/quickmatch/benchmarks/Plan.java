package dev.quickmatch.benchmarks;

import dev.quickmatch.benchmarks.workloads.Workload;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;

/**
 * What the command line asks for.
 *
 * @param javaOptions more options for Quickmatch's JVMs, as {@code --driver-java-options} takes them
 * @param together whether workloads share a JVM
 * @param recorded whether {@link RecordedAnswers} may stand in for Spark
 */
record Plan(
        List<Workload> workloads,
        Set<Engine> engines,
        double scale,
        int runs,
        String master,
        String heap,
        String javaOptions,
        boolean together,
        boolean answersOnly,
        boolean recorded) {

    static final String USAGE = """
            Usage: benchmarks/run [OPTIONS] [WORKLOAD...]
                   benchmarks/run growth|history|long|mapreduce|large|recovery|monitor|scaling|submit    Others; see their --help.

            Workloads, all by default; a group's name stands for its members.
            %s

              --scale NUMBER          The size of the input. Default: 1.
              --runs N                Timed runs in each JVM. Default: 3.
              --master URL            local[K], local-cluster[N,CORES,MIB], or yarn: client mode on a mini cluster, with
                                      two executors of one core and 2 GiB, and input on HDFS. Default: local[2].
              --heap SIZE             The heap of each engine's driver. Default: 4g.
              --engines NAME,...      Of spark (both collectors), spark-g1, spark-parallel, quickmatch, floor. Default: all.
              --java-options OPTIONS  More options for Quickmatch's JVMs, such as a profiler's agent.
              --check                 Only compare answers: scale 0.01, one run, one collector, shared JVMs, no table.
              --recorded              --check against Spark's answers in benchmarks/spark-answers.txt. If that file is
                                      stale, Spark runs, and the file is written anew.
              --help                  Print this text.

            The table goes to standard output. Inputs, each JVM's log and chart.svg stay in benchmarks/target.
            The exit code is 1 if a run fails or two answers differ.""".formatted(workloadNames());

    private static final Pattern LOCAL_CLUSTER = Pattern.compile("local-cluster\\[(\\d{1,4}),(\\d{1,4}),(\\d{1,7})]");

    /** The executors of a master that has processes of its own. */
    record Cluster(int executors, int cores, int executorMib) {}

    /** Throws {@link ParseException} with a message for the user. */
    static Plan parse(String... args) throws ParseException {
        CommandLine line = commandLine(
                args,
                List.of("check", "recorded"),
                List.of("scale", "runs", "master", "heap", "engines", "java-options"));
        boolean check = line.hasOption("check") || line.hasOption("recorded");
        return new Plan(
                workloads(line.getArgList()),
                engines(line.getOptionValue("engines", (check ? "spark-parallel" : "spark") + ",quickmatch,floor")),
                scale(line, check ? "0.01" : "1"),
                Integer.parseInt(value(line, "runs", check ? "1" : "3", "[1-9]\\d{0,5}", "a whole number above 0")),
                value(
                        line,
                        "master",
                        "local[2]",
                        "yarn|local(\\[([1-9]\\d*|\\*)])?|" + LOCAL_CLUSTER.pattern(),
                        "local[K], local-cluster[N,CORES,MIB] or yarn; the benchmark does not support other masters"),
                value(line, "heap", "4g", "[1-9]\\d*[mg]", "a size such as 512m or 4g"),
                line.getOptionValue("java-options", ""),
                check,
                check,
                line.hasOption("recorded"));
    }

    static CommandLine commandLine(String[] args, List<String> flags, List<String> valued) throws ParseException {
        Options options = new Options();
        flags.forEach(name -> options.addOption(null, name, false, null));
        valued.forEach(name -> options.addOption(null, name, true, null));
        return DefaultParser.builder()
                .setAllowPartialMatching(false)
                .setStripLeadingAndTrailingQuotes(false)
                .get()
                .parse(options, args);
    }

    static double scale(CommandLine line, String fallback) throws ParseException {
        return Double.parseDouble(
                value(line, "scale", fallback, "(?=.*[1-9])\\d{0,2}(\\.\\d+)?", "a number above 0 and below 100"));
    }

    Plan ofQuickmatch(double atScale, boolean inOneJvm) {
        return new Plan(
                workloads,
                Set.of(Engine.QUICKMATCH),
                atScale,
                runs,
                master,
                heap,
                javaOptions,
                inOneJvm,
                answersOnly,
                recorded);
    }

    /** The workloads of each JVM. Spark has one serialiser for all that it runs. */
    Collection<List<Workload>> batches() {
        boolean withSpark = engines.stream().anyMatch(Engine::isSpark);
        return together
                ? workloads.stream()
                        .collect(Collectors.partitioningBy(workload -> withSpark && !workload.suitsKryo()))
                        .values()
                : workloads.stream().map(List::of).toList();
    }

    boolean isOnYarn() {
        return master.equals("yarn");
    }

    Optional<Cluster> cluster() {
        if (isOnYarn()) {
            return Optional.of(new Cluster(2, 1, 2048));
        }
        Matcher match = LOCAL_CLUSTER.matcher(master);
        return match.matches()
                ? Optional.of(new Cluster(
                        Integer.parseInt(match.group(1)),
                        Integer.parseInt(match.group(2)),
                        Integer.parseInt(match.group(3))))
                : Optional.empty();
    }

    private static String value(CommandLine line, String name, String fallback, String form, String expected)
            throws ParseException {
        String value = line.getOptionValue(name, fallback);
        if (!value.matches(form)) {
            throw new ParseException("Invalid value \"" + value + "\" for --" + name + ": expected " + expected + ".");
        }
        return value;
    }

    private static List<Workload> workloads(List<String> names) throws ParseException {
        List<Workload> workloads = new ArrayList<>();
        for (String name : names) {
            List<Workload> named = Workload.named(name);
            if (named.isEmpty()) {
                throw new ParseException("There is no workload named " + name + ". They are:\n" + workloadNames());
            }
            workloads.addAll(named);
        }
        return names.isEmpty() ? Workload.all() : workloads.stream().distinct().toList();
    }

    private static Set<Engine> engines(String names) throws ParseException {
        Set<Engine> engines = EnumSet.noneOf(Engine.class);
        for (String name : names.split(",", -1)) {
            List<Engine> named = Arrays.stream(Engine.values())
                    .filter(engine -> name.equals("spark") ? engine.isSpark() : name.equals(engine.toString()))
                    .toList();
            if (named.isEmpty()) {
                throw new ParseException("There is no engine named " + name + ". --help lists them.");
            }
            engines.addAll(named);
        }
        return engines;
    }

    private static String workloadNames() {
        return Arrays.stream(Workload.Group.values())
                .map(group -> "  " + group + ": "
                        + group.members().stream().map(Workload::name).collect(Collectors.joining(", ")))
                .collect(Collectors.joining("\n"));
    }
}
