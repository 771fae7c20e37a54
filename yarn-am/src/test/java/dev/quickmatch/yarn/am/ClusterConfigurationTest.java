package dev.quickmatch.yarn.am;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClusterConfigurationTest {
    @Test
    void theTopologyScriptRunsOnceForManyHosts(@TempDir Path folder) throws IOException {
        Path calls = folder.resolve("calls");
        Path script = Files.writeString(folder.resolve("topology.sh"), """
                #!/bin/sh
                echo called >>'%s'
                for host; do case $host in *.3) echo /default-rack ;; *) echo "/rack-${host##*.}" ;; esac; done
                """.formatted(calls));
        assertThat(script.toFile().setExecutable(true)).isTrue();
        Configuration configuration = new Configuration();
        configuration.set("net.topology.script.file.name", script.toString());

        assertThat(ClusterConfiguration.racksOf(configuration, List.of("127.0.0.1", "127.0.0.2", "127.0.0.3")))
                .isEqualTo(Map.of("127.0.0.1", "/rack-1", "127.0.0.2", "/rack-2"));
        assertThat(calls).hasContent("called");
    }
}
