package jobs;

import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.resource.ResourceProfileBuilder;

/** Needs a class, a member, a library and a setting that Quickmatch lacks. */
public final class NeedMore {
    private NeedMore() {}

    public static void main(String[] args) {
        try (JavaSparkContext context = new JavaSparkContext(new SparkConf().set("spark.plugins", "none"))) {
            System.out.println(context.sc().getAllPools());
            System.out.println(new ResourceProfileBuilder());
            System.out.println(new com.ibm.icu.util.ULocale("de"));
        }
    }
}
