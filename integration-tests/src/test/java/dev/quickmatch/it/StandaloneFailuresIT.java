package dev.quickmatch.it;

import java.nio.file.Path;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** The same failures, with an executor on each of two standalone workers. */
class StandaloneFailuresIT extends FailuresIT {
    private StandaloneCluster cluster;

    @BeforeAll
    void startCluster(@TempDir Path folder) throws Exception {
        cluster = StandaloneCluster.start(folder, 1);
    }

    @Override
    SparkConf master(int executors, int cores) {
        return cluster.conf(executors, cores, 192);
    }

    @AfterAll
    void stopCluster() {
        stop();
        cluster.close();
    }
}
