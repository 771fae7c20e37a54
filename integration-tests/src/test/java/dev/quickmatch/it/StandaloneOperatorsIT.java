package dev.quickmatch.it;

import dev.quickmatch.api.Operators;
import java.nio.file.Path;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;

/** The operators, with an executor on each of two standalone workers. */
@DriverInThisJvm
@Tag("slow")
class StandaloneOperatorsIT extends Operators {
    @TempDir
    static Path folder;

    private StandaloneCluster cluster;

    @Override
    protected SparkConf conf() {
        try {
            cluster = StandaloneCluster.start(folder, 1);
        } catch (Exception e) {
            throw new AssertionError(e);
        }
        return cluster.conf(2, 1, 384)
                .set("spark.locality.wait", "100ms")
                .set("spark.excludeOnFailure.enabled", "false")
                .set("spark.executor.extraJavaOptions", "-XX:TieredStopAtLevel=1");
    }

    @AfterAll
    void stopCluster() {
        sc.stop();
        cluster.close();
    }
}
