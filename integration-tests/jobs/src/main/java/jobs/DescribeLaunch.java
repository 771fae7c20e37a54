package jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLEncoder;
import org.apache.spark.SparkConf;
import scala.Tuple2;

/** Prints what the launcher gave it, without starting a context. Arguments are URL-encoded, one to a line. */
public final class DescribeLaunch {
    private DescribeLaunch() {}

    public static void main(String[] args) throws IOException {
        for (String argument : args) {
            System.out.println("argument=" + URLEncoder.encode(argument, UTF_8));
        }
        for (Tuple2<String, String> setting :
                new SparkConf().set("spark.test.code", "code").getAll()) {
            System.out.println(setting._1() + "=" + setting._2());
        }
        System.out.println("pid=" + ProcessHandle.current().pid());
        System.out.println("heapMib=" + (Runtime.getRuntime().maxMemory() >> 20));
        System.out.println("property=" + System.getProperty("test.property"));
        System.out.println("variable=" + System.getenv("TEST_VARIABLE"));
        System.out.println("resource=" + ClassLoader.getSystemResource("test-resource.txt"));
        System.out.println("input=" + new String(System.in.readAllBytes(), UTF_8));
    }
}
