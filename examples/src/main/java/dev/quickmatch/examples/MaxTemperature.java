package dev.quickmatch.examples;

import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.LongAccumulator;
import scala.Tuple2;

/** Finds each year's highest temperature in lines such as {@code harbour,2021-07-19,24.5}, and counts bad lines. */
public final class MaxTemperature {
    private static final Pattern READING = Pattern.compile("[^,]*,(\\d{4})-\\d\\d-\\d\\d,(-?\\d+(?:\\.\\d+)?)");

    private MaxTemperature() {}

    public static void main(String[] args) {
        if (args.length > 1) {
            System.err.println("Usage: MaxTemperature [INPUT]");
            System.exit(1);
        }
        try (JavaSparkContext sc = new JavaSparkContext(new SparkConf())) {
            JavaRDD<String> lines = args.length > 0 ? sc.textFile(args[0]) : sc.parallelize(sampleReadings());
            LongAccumulator skipped = sc.sc().longAccumulator("skipped lines");

            JavaPairRDD<Integer, Double> byYear = lines.flatMapToPair(line -> {
                Matcher reading = READING.matcher(line);
                if (!reading.matches()) {
                    skipped.add(1);
                    return List.<Tuple2<Integer, Double>>of().iterator();
                }
                return List.of(new Tuple2<>(Integer.valueOf(reading.group(1)), Double.valueOf(reading.group(2))))
                        .iterator();
            });

            // Each task finds its own maxima first, so only one number for each year leaves it.
            for (Tuple2<Integer, Double> year :
                    byYear.reduceByKey(Math::max).sortByKey().collect()) {
                System.out.println(year._1() + " " + year._2());
            }
            // An accumulator has its value only after an action.
            System.out.println("Lines skipped: " + skipped.value());
        }
    }

    /** Five years in which summer peaks at 25 degrees, and then half a degree higher each time. */
    private static List<String> sampleReadings() {
        return LocalDate.of(2020, 1, 1)
                .datesUntil(LocalDate.of(2025, 1, 1))
                .map(day -> {
                    double season = Math.cos(2 * Math.PI * (day.getDayOfYear() - 200) / 365);
                    double celsius = 10 + 15 * season + 0.5 * (day.getYear() - 2020);
                    boolean sensorFrozen = day.getDayOfYear() == 17;
                    return "harbour," + day + "," + (sensorFrozen ? "?" : String.format(Locale.ROOT, "%.1f", celsius));
                })
                .toList();
    }
}
