package jobs;

import java.io.File;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.security.Credentials;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.security.token.delegation.AbstractDelegationTokenIdentifier;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * {@code INPUT OUTPUT RESTART}: copies a text file to {@code OUTPUT/first}, waits until the tokens that its executor
 * then had are past their lifetime, and copies it to {@code second} with that executor and to {@code third} with a new
 * one. If RESTART is true it then halts, and its next attempt copies to {@code fourth}.
 */
public final class OutliveTokens {
    private OutliveTokens() {}

    public static void main(String[] args) throws Exception {
        try (JavaSparkContext context = new JavaSparkContext(new SparkConf())) {
            JavaRDD<String> lines = context.textFile(args[0], 1);
            if (FileSystem.get(context.hadoopConfiguration()).exists(new org.apache.hadoop.fs.Path(args[1], "third"))) {
                lines.saveAsTextFile(args[1] + "/fourth");
                return;
            }
            lines.saveAsTextFile(args[1] + "/first");
            JavaRDD<Integer> one = context.parallelize(List.of(1), 1);
            long endMillis = one.map(
                            n -> endOf(UserGroupInformation.getCurrentUser().getCredentials()))
                    .first();
            Thread.sleep(Math.max(0, endMillis + 1_000 - System.currentTimeMillis()));

            lines.saveAsTextFile(args[1] + "/second");
            long launchEndMillis = one.map(n -> {
                        if (TaskContext.get().attemptNumber() == 0) {
                            Runtime.getRuntime().halt(1);
                        }
                        return endOf(Credentials.readTokenStorageFile(
                                new File(System.getenv("HADOOP_TOKEN_FILE_LOCATION")), new Configuration()));
                    })
                    .first();
            if (launchEndMillis <= endMillis) {
                throw new IllegalStateException("The new executor was launched with the old tokens");
            }
            lines.saveAsTextFile(args[1] + "/third");
            if (Boolean.parseBoolean(args[2])) {
                Runtime.getRuntime().halt(1);
            }
        }
    }

    /** Also checks that an executor has none of its master's credentials. */
    private static long endOf(Credentials credentials) throws IOException {
        if (credentials.numberOfTokens() != 1
                || credentials.getAllSecretKeys().toString().contains("keytab")) {
            throw new IllegalStateException(
                    "An executor has " + credentials.getTokenMap().keySet() + " and " + credentials.getAllSecretKeys());
        }
        return ((AbstractDelegationTokenIdentifier)
                        credentials.getAllTokens().iterator().next().decodeIdentifier())
                .getMaxDate();
    }
}
