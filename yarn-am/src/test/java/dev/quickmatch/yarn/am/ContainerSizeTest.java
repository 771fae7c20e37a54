package dev.quickmatch.yarn.am;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.Settings;
import java.util.Map;
import org.apache.hadoop.yarn.api.records.Resource;
import org.junit.jupiter.api.Test;

class ContainerSizeTest {
    private static final Resource LIMIT = Resource.newInstance(8192, 4);

    private static ContainerSize executor(Map<String, String> settings) {
        return ContainerSize.executor(new Settings(settings));
    }

    @Test
    void overheadIsATenthOfTheHeapAndAtLeast384Mib() {
        assertThat(executor(Map.of()).resource()).isEqualTo(Resource.newInstance(1024 + 384, 1));
        assertThat(executor(Map.of("spark.executor.memory", "10g")).overheadMib())
                .isEqualTo(1024);
    }

    @Test
    void anOverheadWithoutAUnitIsInMib() {
        Settings settings = new Settings(Map.of("spark.driver.memoryOverhead", "100"));

        assertThat(ContainerSize.driver(settings).resource().getMemorySize()).isEqualTo(1124);
    }

    @Test
    void theFactorAndTheMinimumCanBeChangedAndAGivenOverheadBeatsBoth() {
        String factor = "spark.executor.memoryOverheadFactor";

        assertThat(executor(Map.of(factor, "1.5")).overheadMib()).isEqualTo(1536);
        assertThat(executor(Map.of("spark.executor.minMemoryOverhead", "128m")).overheadMib())
                .isEqualTo(128);
        assertThat(executor(Map.of(factor, "1.5", "spark.executor.memoryOverhead", "1g"))
                        .overheadMib())
                .isEqualTo(1024);
    }

    @Test
    void aDriverAndAClientModeMasterHaveTheirOwnSettings() {
        Settings settings = new Settings(Map.of(
                "spark.driver.memory", "2g",
                "spark.driver.memoryOverheadFactor", "0.5",
                "spark.driver.cores", "5",
                "spark.yarn.am.memory", "300m",
                "spark.yarn.am.memoryOverhead", "200m",
                "spark.yarn.am.cores", "6"));

        assertThat(ContainerSize.driver(settings).resource()).isEqualTo(Resource.newInstance(3072, 5));
        assertThat(ContainerSize.clientModeMaster(settings).resource()).isEqualTo(Resource.newInstance(500, 6));
        assertThatThrownBy(() -> ContainerSize.driver(settings).requireWithin(LIMIT, "the cluster"))
                .hasMessageStartingWith("--driver-cores is 5");
        assertThatThrownBy(() -> ContainerSize.clientModeMaster(settings).requireWithin(LIMIT, "the cluster"))
                .hasMessageStartingWith("spark.yarn.am.cores is 6");
    }

    @Test
    void tooMuchMemoryIsRefusedWithTheSum() {
        assertThatThrownBy(() -> executor(Map.of("spark.executor.memory", "8g")).requireWithin(LIMIT, "the cluster"))
                .hasMessage("--executor-memory 8 GiB and 819 MiB of overhead need a container of 8.8 GiB, "
                        + "but the cluster allows 8 GiB at most.");
    }

    @Test
    void tooManyCoresAreRefused() {
        assertThatThrownBy(() -> executor(Map.of("spark.executor.cores", "5")).requireWithin(LIMIT, "the cluster"))
                .hasMessage("--executor-cores is 5, but the cluster allows 4 in a container at most.");
    }
}
