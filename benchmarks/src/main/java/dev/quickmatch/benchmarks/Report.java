package dev.quickmatch.benchmarks;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The results as Markdown. */
final class Report {
    private static final String ABSENT = "";

    private Report() {}

    static String table(List<Comparison> comparisons) {
        StringBuilder table = new StringBuilder();
        table.append(row(
                "Workload", "Spark", "Its collector", "Quickmatch", "Floor", "Quickmatch × Spark", "Floor × Spark"));
        table.append("|---|--:|---|--:|--:|--:|--:|\n");
        for (Comparison each : comparisons) {
            table.append(row(
                    each.workload(),
                    times(each.spark()),
                    each.spark()
                            .map(spark -> spark.engine() == Engine.SPARK_G1 ? "G1" : "parallel")
                            .orElse(ABSENT),
                    times(each.of(Engine.QUICKMATCH)),
                    times(each.of(Engine.FLOOR)),
                    ratio(each.speedUp(Engine.QUICKMATCH)),
                    ratio(each.speedUp(Engine.FLOOR))));
        }
        // A mean that left out a failed workload would flatter.
        List<Double> speedUps = comparisons.stream()
                .flatMap(each -> each.speedUp(Engine.QUICKMATCH).stream())
                .toList();
        if (speedUps.size() == comparisons.size()) {
            double mean =
                    Math.exp(speedUps.stream().mapToDouble(Math::log).average().orElseThrow());
            table.append(row("Geometric mean", ABSENT, ABSENT, ABSENT, ABSENT, ratio(Optional.of(mean)), ABSENT));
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

    private static String row(String... cells) {
        return "| " + String.join(" | ", cells) + " |\n";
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
