package jobs;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** {@code INPUT OUTPUT COPIES...}: copies a text file. Prints the owner and the lines of that copy, and of the others. */
public final class CopyAsUser {
    private CopyAsUser() {}

    public static void main(String[] args) throws IOException {
        try (JavaSparkContext context = new JavaSparkContext(new SparkConf())) {
            context.textFile(args[0], 1).saveAsTextFile(args[1]);
            for (String copy : List.of(args).subList(1, args.length)) {
                String owner = FileSystem.get(context.hadoopConfiguration())
                        .getFileStatus(new Path(copy, "part-00000"))
                        .getOwner();
                System.out.println(copy + ": " + context.textFile(copy, 1).count() + " lines of " + owner);
            }
        }
    }
}
