package dev.quickmatch.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.benchmarks.workloads.Workload;
import java.util.List;
import org.apache.commons.cli.ParseException;
import org.junit.jupiter.api.Test;

class PlanTest {
    @Test
    void byDefaultEverythingRunsAtFullSize() throws ParseException {
        Plan plan = Plan.parse();

        assertThat(plan.workloads()).isEqualTo(Workload.all());
        assertThat(plan.engines()).containsExactly(Engine.values());
        assertThat(plan.scale()).isEqualTo(1);
    }

    @Test
    void optionsBeatWhatCheckImplies() throws ParseException {
        Plan plan = Plan.parse("--check", "sort", "--engines", "quickmatch", "--java-options", "-Xlog:gc -ea");

        assertThat(plan.workloads()).extracting(Workload::name).containsExactly("sort");
        assertThat(plan.engines()).containsExactly(Engine.QUICKMATCH);
        assertThat(plan.runs()).isEqualTo(1);
        assertThat(plan.javaOptions()).isEqualTo("-Xlog:gc -ea");
    }

    @Test
    void mistakesAreNamed() {
        assertThatThrownBy(() -> Plan.parse("--master", "mesos"))
                .hasMessageContaining("does not support other masters");
        assertThatThrownBy(() -> Plan.parse("--scale", "0.0")).hasMessageContaining("for --scale");
        assertThatThrownBy(() -> Plan.parse("--engines", "flink")).hasMessageContaining("no engine named flink");
        assertThatThrownBy(() -> Plan.parse("grpe")).hasMessageContaining("core: grep, cached");
    }

    @Test
    void aCheckSharesJvmsAsFarAsSparksSerialiserAllows() throws ParseException {
        assertThat(Plan.parse("--check", "varied", "records").batches())
                .map(List::size)
                .containsExactly(12, 1);
        assertThat(Plan.parse("core").batches()).hasSize(8);
    }
}
