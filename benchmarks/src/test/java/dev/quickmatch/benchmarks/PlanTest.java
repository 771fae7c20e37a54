package dev.quickmatch.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.benchmarks.workloads.Workload;
import org.apache.commons.cli.ParseException;
import org.junit.jupiter.api.Test;

class PlanTest {
    @Test
    void byDefaultEverythingRunsAtFullSize() throws ParseException {
        Plan plan = Plan.parse();

        assertThat(plan.workloads()).hasSize(10);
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
        assertThatThrownBy(() -> Plan.parse("--master", "yarn")).hasMessageContaining("does not support other masters");
        assertThatThrownBy(() -> Plan.parse("--scale", "0.0")).hasMessageContaining("for --scale");
        assertThatThrownBy(() -> Plan.parse("--engines", "flink")).hasMessageContaining("no engine named flink");
        assertThatThrownBy(() -> Plan.parse("grpe")).hasMessageContaining("They are grep, cached");
    }
}
