package jobs;

import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Logs through each API that Spark provides, in a task. With an argument, it lowers the level through Log4j 1 first. */
public final class LogEveryWay {
    private LogEveryWay() {}

    public static void main(String[] args) {
        org.slf4j.Logger early = org.slf4j.LoggerFactory.getLogger("job.slf4j");
        early.info("before");
        if (args.length > 0) {
            org.apache.log4j.Logger.getLogger("job").setLevel(org.apache.log4j.Level.INFO);
        }
        try (JavaSparkContext context = new JavaSparkContext(new SparkConf())) {
            context.parallelize(List.of("text"), 1).foreach(text -> {
                early.info("{}", text);
                org.apache.logging.log4j.LogManager.getLogger("job.two").info("{}", text);
                org.apache.log4j.Logger.getLogger("job.one").warn(text);
            });
        }
    }
}
