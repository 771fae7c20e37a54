package dev.quickmatch.benchmarks;

import com.sun.management.OperatingSystemMXBean;
import dev.quickmatch.benchmarks.workloads.Workload;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The results as Markdown. */
final class Report {
    private static final String ABSENT = "";

    private Report() {}

    /** One table for each group that has workloads here. Memory is the driver's, so it tells only of local masters. */
    static String tables(List<Comparison> comparisons, boolean withMemory) {
        List<String> tables = new ArrayList<>();
        for (Workload.Group group : Workload.Group.values()) {
            List<String> names = group.members().stream().map(Workload::name).toList();
            List<Comparison> members = comparisons.stream()
                    .filter(each -> names.contains(each.workload()))
                    .toList();
            if (!members.isEmpty()) {
                tables.add(table(members, withMemory));
            }
        }
        return String.join("\n", tables);
    }

    private record Column(String title, Function<Comparison, String> cell) {}

    /** A column without a figure is left out. */
    private static String table(List<Comparison> comparisons, boolean withMemory) {
        Column speedUp = new Column("Quickmatch × Spark", each -> ratio(each.speedUp(Engine.QUICKMATCH)));
        Column firstSpeedUp = new Column("First run × Spark", each -> ratio(each.firstSpeedUp()));
        List<Column> columns = Stream.of(
                        new Column("Workload", Comparison::workload),
                        new Column("Spark", each -> times(each.spark())),
                        new Column(
                                "Its collector",
                                each -> each.spark()
                                        .map(spark -> spark.engine() == Engine.SPARK_G1 ? "G1" : "parallel")
                                        .orElse(ABSENT)),
                        new Column("Quickmatch", each -> times(each.of(Engine.QUICKMATCH))),
                        new Column("Floor", each -> times(each.of(Engine.FLOOR))),
                        speedUp,
                        firstSpeedUp,
                        new Column("Floor × Spark", each -> ratio(each.speedUp(Engine.FLOOR))),
                        new Column("Spark, MiB", each -> withMemory ? peak(each.spark()) : ABSENT),
                        new Column("Quickmatch, MiB", each -> withMemory ? peak(each.of(Engine.QUICKMATCH)) : ABSENT))
                .filter(column -> !comparisons.stream().map(column.cell()).allMatch(ABSENT::equals))
                .toList();
        StringBuilder table =
                new StringBuilder(header(columns.stream().map(Column::title).toList()));
        comparisons.forEach(each -> table.append(
                row(columns.stream().map(column -> column.cell().apply(each)).toList())));

        // A mean that left out a failed workload would flatter.
        if (comparisons.size() > 1
                && comparisons.stream().allMatch(each -> each.firstSpeedUp().isPresent())) {
            List<String> cells = new ArrayList<>(Collections.nCopies(columns.size(), ABSENT));
            cells.set(0, "Geometric mean");
            cells.set(columns.indexOf(speedUp), mean(comparisons, each -> each.speedUp(Engine.QUICKMATCH)));
            cells.set(columns.indexOf(firstSpeedUp), mean(comparisons, Comparison::firstSpeedUp));
            table.append(row(cells));
        }
        return table.toString();
    }

    private static String mean(List<Comparison> comparisons, Function<Comparison, Optional<Double>> ratio) {
        return digits(
                Math.exp(comparisons.stream()
                        .mapToDouble(each -> Math.log(ratio.apply(each).orElseThrow()))
                        .average()
                        .orElseThrow()),
                3);
    }

    /** Quickmatch's times for the same workloads under two plans. */
    static String change(String firstTitle, List<Comparison> first, String secondTitle, List<Comparison> second) {
        StringBuilder table = new StringBuilder(header(List.of("Workload", firstTitle, secondTitle, "× the time")));
        for (int i = 0; i < first.size(); i++) {
            Optional<Measurement> before = first.get(i).of(Engine.QUICKMATCH);
            Optional<Measurement> after = second.get(i).of(Engine.QUICKMATCH);
            table.append(row(List.of(
                    first.get(i).workload(),
                    times(before),
                    times(after),
                    ratio(before.flatMap(a -> after.map(b -> b.medianSeconds() / a.medianSeconds()))))));
        }
        return table.toString();
    }

    static String conditions(Plan plan) {
        return "Seconds: the median of " + plan.runs() + (plan.runs() == 1 ? " run" : " runs")
                + " in one JVM, and in brackets the first.\n"
                + "Master " + plan.master() + ", heap " + plan.heap() + ", scale " + plan.scale()
                + (plan.javaOptions().isEmpty() ? "" : ", Quickmatch with " + plan.javaOptions()) + ".\n"
                + "Spark " + SparkHome.version() + " with Kryo, Java " + System.getProperty("java.version") + ", "
                + System.getProperty("os.name") + " on " + hardware() + ".";
    }

    private static String header(List<String> titles) {
        return row(titles) + "|---|" + "--:|".repeat(titles.size() - 1) + "\n";
    }

    private static String row(List<String> cells) {
        return "| " + String.join(" | ", cells) + " |\n";
    }

    private static String peak(Optional<Measurement> measurement) {
        return measurement
                .map(Measurement::peakMib)
                .filter(mib -> mib > 0)
                .map(Object::toString)
                .orElse(ABSENT);
    }

    private static String times(Optional<Measurement> measurement) {
        return measurement
                .map(each -> digits(each.medianSeconds(), 3) + " (" + digits(each.firstSeconds(), 3) + ")")
                .orElse(ABSENT);
    }

    private static String ratio(Optional<Double> ratio) {
        return ratio.map(value -> digits(value, 3)).orElse(ABSENT);
    }

    private static String digits(double value, int significant) {
        return new BigDecimal(value).round(new MathContext(significant)).toPlainString();
    }

    private static String hardware() {
        long bytes =
                ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
        return Runtime.getRuntime().availableProcessors() + " cores of " + processor() + " with "
                + Math.round((double) bytes / (1L << 30)) + " GiB";
    }

    /** Only Linux tells the model. */
    private static String processor() {
        String architecture = System.getProperty("os.arch");
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
            return lines.filter(line -> line.startsWith("model name"))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip())
                    .findFirst()
                    .orElse(architecture);
        } catch (IOException e) {
            return architecture;
        }
    }
}
