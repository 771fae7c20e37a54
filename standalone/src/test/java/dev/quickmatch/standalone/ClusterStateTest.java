package dev.quickmatch.standalone;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.driver.provider.ExecutorProvider.Demand;
import dev.quickmatch.standalone.FromMaster.State;
import dev.quickmatch.standalone.SimulatedCluster.Application;
import dev.quickmatch.standalone.SimulatedCluster.Worker;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ClusterStateTest {
    private static final int ANY = Integer.MAX_VALUE;
    private static final Demand ALL = new Demand(ANY, Map.of());

    private SimulatedCluster cluster = new SimulatedCluster(new Random(0), Map.of());

    private Worker worker(String host, int cores) {
        Worker worker = cluster.new Worker(host, cores, 4096);
        cluster.run(200);
        return worker;
    }

    private Application application(Program.Size size, Demand demand) {
        Application application = cluster.new Application(size, demand);
        cluster.run(500);
        return application;
    }

    private static Program.Size growing(int maxCores) {
        return new Program.Size(1, 1024, true, maxCores, ANY);
    }

    private State stateOf(String id) {
        return cluster.master.status(id).state();
    }

    @Test
    void anApplicationTakesEveryWorkerWholeAndTheNextWaitsItsTurn() {
        worker("a", 4);
        Application first = application(growing(0), ALL);
        worker("b", 2);
        Application second = application(growing(0), ALL);
        cluster.run(2 * ClusterState.WARNING_MILLIS);

        assertThat(first.placement()).containsExactly("a 4", "b 2");
        assertThat(second.heard)
                .containsExactly(
                        new FromMaster.Admitted(0, 6),
                        new FromMaster.Warning(
                                "No executor runs. No worker has 1 core and 1 GiB free. Wait for other applications, or limit them with --total-executor-cores."));
        first.end(true);
        cluster.run(2 * ClusterState.EXIT_MILLIS);
        assertThat(second.placement()).containsExactly("a 4", "b 2");
        assertThat(stateOf(first.program.id())).isEqualTo(State.FINISHED);
    }

    @Test
    void limitedApplicationsAreSpreadOutAndShareTheWorkers() {
        cluster = new SimulatedCluster(new Random(0), Map.of("spark.deploy.defaultCores", "2"));
        worker("a", 4);
        worker("b", 4);

        assertThat(application(growing(3), ALL).placement()).containsExactly("a 2", "b 1");
        assertThat(application(growing(0), ALL).placement()).containsExactly("a 1", "b 1");
        assertThat(application(new Program.Size(2, 1024, false, 9, ANY), ALL).placement())
                .containsExactly("b 2");
    }

    @Test
    void executorsGoWhereTheInputIs() {
        List.of("a", "b", "c").forEach(host -> worker(host, 4));

        Application application = application(
                new Program.Size(1, 512, false, 0, ANY), new Demand(3, Map.of("c", 9, "b", 1, "elsewhere", 99)));

        assertThat(application.placement()).containsExactly("b 1", "c 1", "c 1");
    }

    @Test
    void anApplicationThatNoWorkerCouldHoldIsToldSo() {
        worker("a", 4);

        Application application = application(new Program.Size(1, 8192, true, 0, ANY), ALL);

        assertThat(cluster.master.status(application.program.id()).detail())
                .isEqualTo("No worker has 1 core and 8 GiB. Ask for less with --executor-memory and --executor-cores.");
    }

    @Test
    void aRestartOfTheMasterEndsNoProcessAndStartsNone() {
        for (int seed = 0; seed < 20; seed++) {
            cluster = new SimulatedCluster(new Random(seed), Map.of());
            worker("a", 4);
            worker("b", 4);
            String driver = cluster.submitDriver(true);
            Application application = application(growing(4), ALL);

            cluster.restartMaster(5000);
            cluster.run(3 * ClusterState.REJOIN_MILLIS);

            assertThat(cluster.launches).isEqualTo(3);
            assertThat(application.placement()).containsExactly("a 2", "b 2");
            assertThat(cluster.processesOf(driver)).hasSize(1);
            assertThat(stateOf(driver)).isEqualTo(State.RUNNING);
        }
    }

    @Test
    void aMasterThatWasOnlyCutOffTakesEverythingBack() {
        Worker worker = worker("a", 4);
        String driver = cluster.submitDriver(false);
        Application application = application(growing(0), ALL);
        List<SimulatedCluster.Member> members = List.of(worker, application);

        members.forEach(member -> member.alive = false);
        members.forEach(SimulatedCluster.Member::cut);
        cluster.run(2 * ClusterState.REJOIN_MILLIS);
        assertThat(stateOf(driver)).isEqualTo(State.LOST);
        for (SimulatedCluster.Member member : members) {
            member.alive = true;
            member.connect();
            cluster.run(2000);
        }

        assertThat(cluster.launches).isEqualTo(2);
        assertThat(worker.running).hasSize(2);
        assertThat(List.of(stateOf(driver), stateOf(application.program.id()))).containsOnly(State.RUNNING);
    }

    @Test
    void onlyASupervisedDriverOutlivesAFailureAndNoneAKill() {
        Worker first = worker("a", 4);
        String supervised = cluster.submitDriver(true);
        String failing = cluster.submitDriver(false);
        String lost = cluster.submitDriver(false);
        worker("b", 4);

        first.exit(new Child.Id(failing, 0), 3);
        cluster.run(200);
        first.crash();
        cluster.run(10_000);

        assertThat(cluster.master.status(failing).exitCode()).isEqualTo(3);
        assertThat(stateOf(lost)).isEqualTo(State.LOST);
        assertThat(cluster.processesOf(supervised)).extracting(Child::number).containsExactly(1L);
        cluster.master.receive(0, new ToMaster.Kill(supervised));
        cluster.run(200_000);
        assertThat(cluster.processesOf(supervised)).isEmpty();
        assertThat(stateOf(supervised)).isEqualTo(State.KILLED);
    }

    @Test
    void aSupervisedDriverThatFailsWhileThereIsNoMasterIsStartedByTheNext() {
        Worker worker = worker("a", 4);
        String driver = cluster.submitDriver(true);
        cluster.run(200);

        cluster.restartMaster(5000);
        worker.exit(new Child.Id(driver, 0), 1);
        cluster.run(20_000);

        assertThat(cluster.processesOf(driver)).hasSize(1);
    }

    @Test
    void theExecutorsOfAStoppingWorkerAreWarnedAndReplaced() {
        Worker stopping = worker("a", 1);
        Application application = application(growing(1), ALL);
        worker("b", 1);

        stopping.send(new ToMaster.Drain());
        cluster.run(500);

        assertThat(application.heard).contains(new FromMaster.ExecutorDraining(0));
        assertThat(application.placement()).containsExactly("a 1", "b 1");
    }
}
