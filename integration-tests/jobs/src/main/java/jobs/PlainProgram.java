package jobs;

import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** {@code NAME JAR INPUT OUTPUT}: counts words on YARN without spark-submit. */
public final class PlainProgram {
    private PlainProgram() {}

    public static void main(String[] args) {
        SparkConf conf = new SparkConf()
                .setMaster("yarn")
                .setAppName(args[0])
                .setJars(new String[] {args[1]})
                .set("spark.executor.instances", "1")
                .set("spark.executor.memory", "256m");
        try (JavaSparkContext context = new JavaSparkContext(conf)) {
            CountWords.run(context, args[2], args[3]);
        }
    }
}
