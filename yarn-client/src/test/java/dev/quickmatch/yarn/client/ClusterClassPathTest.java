package dev.quickmatch.yarn.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.config.Settings;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;

class ClusterClassPathTest {
    private static final Settings DEFAULTS = new Settings(Map.of());
    private static final Map<String, String> DISTRIBUTION = Map.of("SPARK_DIST_CLASSPATH", "/dist/*");

    @Test
    void containersGetTheDistributionsJarsAndThenTheSites() {
        Configuration site = new Configuration(false);
        site.set("yarn.application.classpath", "\n {{HADOOP_COMMON_HOME}}/*<CPS>/site/*,\n /more/*\n");
        site.set("mapreduce.application.classpath", "$HADOOP_MAPRED_HOME/*");
        Settings off = new Settings(Map.of("spark.yarn.populateHadoopClasspath", "false"));

        assertThat(ClusterClassPath.forContainers(DEFAULTS, site, DISTRIBUTION))
                .isEqualTo("/dist/*:{{HADOOP_COMMON_HOME}}/*:/site/*:/more/*:$HADOOP_MAPRED_HOME/*");
        assertThat(ClusterClassPath.forContainers(off, site, DISTRIBUTION)).isEqualTo("/dist/*");
    }

    @Test
    void theSubmitterFindsYarnsDefaultJarsUnderHadoopHome() {
        Map<String, String> environment = Map.of("HADOOP_HOME", "/opt/hadoop");

        assertThat(ClusterClassPath.forThisMachine(DEFAULTS, true, environment).split(":"))
                .contains("/opt/hadoop/share/hadoop/common/lib/*", "/opt/hadoop/share/hadoop/yarn/*");
        assertThat(ClusterClassPath.forThisMachine(DEFAULTS, false, environment))
                .isEmpty();
        assertThat(ClusterClassPath.forThisMachine(DEFAULTS, false, DISTRIBUTION))
                .isEqualTo("/dist/*");
    }
}
