package dev.quickmatch.yarn.am;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.config.Settings;
import dev.quickmatch.driver.provider.ExecutorProvider.Demand;
import dev.quickmatch.yarn.am.Command.Ask;
import dev.quickmatch.yarn.am.Command.Exclude;
import dev.quickmatch.yarn.am.Command.Launch;
import dev.quickmatch.yarn.am.Command.Readmit;
import dev.quickmatch.yarn.am.Command.ReportStarved;
import dev.quickmatch.yarn.am.Command.Return;
import dev.quickmatch.yarn.am.Command.Stop;
import dev.quickmatch.yarn.am.Command.Tell;
import dev.quickmatch.yarn.am.Command.Withdraw;
import dev.quickmatch.yarn.am.ContainerAllocator.Grant;
import dev.quickmatch.yarn.am.Requests.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.yarn.api.records.ApplicationAttemptId;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.apache.hadoop.yarn.api.records.ContainerExitStatus;
import org.apache.hadoop.yarn.api.records.ContainerId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ContainerAllocatorTest {
    private static final String LIMIT = "spark.executor.maxNumFailures";
    private static final ContainerExit CRASH = new ContainerExit(1, "");
    private static final Ask ASK_ANYWHERE = new Ask(Request.ANYWHERE);

    private final List<Command> commands = new ArrayList<>();
    private long nowMillis;
    private ContainerAllocator allocator = open(1, Map.of());

    static ContainerId container(int number) {
        return ContainerId.newContainerId(ApplicationAttemptId.newInstance(ApplicationId.newInstance(0, 1), 1), number);
    }

    private ContainerAllocator open(int attempt, Map<String, String> settings) {
        ContainerAllocator opened =
                new ContainerAllocator(new Settings(settings), attempt, () -> nowMillis, commands::add);
        opened.heartbeat(3);
        return opened;
    }

    private List<Command> after(Runnable event) {
        commands.clear();
        event.run();
        return List.copyOf(commands);
    }

    private List<Command> demand(int executors, Map<String, Integer> tasksByHost) {
        return after(() -> allocator.demanded(new Demand(executors, tasksByHost)));
    }

    private List<Command> grant(int number, String host) {
        return after(() -> allocator.granted(List.of(new Grant(container(number), host))));
    }

    private List<Command> exit(int number, ContainerExit exit) {
        return after(() -> allocator.exited(container(number), exit));
    }

    private List<Command> heartbeatAfter(long millis) {
        nowMillis += millis;
        return after(() -> allocator.heartbeat(3));
    }

    private static Ask ask(String host) {
        return new Ask(Request.on(host));
    }

    private static Withdraw withdraw(String host) {
        return new Withdraw(Request.on(host));
    }

    private static Tell ended(String id, String reason, boolean failed) {
        return new Tell(new ToDriver.ExecutorEnded(id, reason, failed));
    }

    private static List<String> failures(List<Command> commands) {
        return commands.stream()
                .map(command -> command instanceof Tell tell ? tell.news() : command)
                .filter(ToDriver.Failed.class::isInstance)
                .map(failed -> ((ToDriver.Failed) failed).reason())
                .toList();
    }

    private void runOneExecutorOn(String host) {
        demand(1, Map.of(host, 4));
        grant(1, host);
        allocator.registered("1");
    }

    @Test
    void asksForTheHostsThatHoldTheInputAndForTheRestAnywhere() {
        assertThat(demand(4, Map.of("a", 2, "b", 1)))
                .containsExactlyInAnyOrder(ask("a"), ask("a"), ask("b"), ASK_ANYWHERE);
    }

    @Test
    void aNewDemandChangesOnlyTheRequestsThatDiffer() {
        demand(2, Map.of("a", 1, "b", 1));

        assertThat(demand(2, Map.of("a", 1, "c", 1))).containsExactly(withdraw("b"), ask("c"));
    }

    @Test
    void aSmallerDemandCancelsRequestsButEndsNoExecutor() {
        demand(3, Map.of("a", 3));
        assertThat(grant(1, "a")).containsExactly(withdraw("a"), new Launch(container(1), "1"));

        assertThat(demand(0, Map.of())).containsExactly(withdraw("a"), withdraw("a"));
    }

    @Test
    void aRequestInsistsOnItsHostForAWhile() {
        Request relaxed = Request.on("a").relaxed();
        demand(2, Map.of("a", 5));

        assertThat(grant(1, "z")).containsExactly(new Return(container(1)));
        assertThat(heartbeatAfter(Requests.STRICT_MILLIS - 1)).isEmpty();
        assertThat(heartbeatAfter(1)).containsExactly(withdraw("a"), withdraw("a"), new Ask(relaxed), new Ask(relaxed));
        assertThat(grant(2, "a")).containsExactly(new Withdraw(relaxed), new Launch(container(2), "1"));
    }

    @Test
    void aRequestForAnywhereTakesAnyGrantAtOnce() {
        demand(2, Map.of("a", 1));

        assertThat(grant(1, "z")).containsExactly(new Withdraw(Request.ANYWHERE), new Launch(container(1), "1"));
    }

    @Test
    void aLateGrantOnTheWrongHostUsesUpTheLeastUsefulRequest() {
        demand(2, Map.of("a", 5, "b", 4));
        heartbeatAfter(Requests.STRICT_MILLIS);

        assertThat(grant(1, "z"))
                .containsExactly(new Withdraw(Request.on("b").relaxed()), new Launch(container(1), "1"));
    }

    @Test
    void ofTooManyGrantsThoseOnUnwantedHostsGoBack() {
        demand(1, Map.of("a", 1));

        assertThat(after(() -> allocator.granted(List.of(new Grant(container(1), "z"), new Grant(container(2), "a")))))
                .containsExactly(withdraw("a"), new Launch(container(2), "1"), new Return(container(1)));
        assertThat(exit(1, new ContainerExit(ContainerExitStatus.ABORTED, ""))).isEmpty();
    }

    @Test
    void aLostExecutorIsReportedAndReplacedUnderANewId() {
        runOneExecutorOn("a");

        assertThat(exit(1, CRASH)).containsExactly(ended("1", CRASH.reason(), true), ask("a"));
        assertThat(grant(2, "a")).contains(new Launch(container(2), "2"));
    }

    @ParameterizedTest
    @CsvSource({
        "-104, physical memory, spark.executor.memoryOverhead",
        "-103, virtual memory, yarn.nodemanager.vmem-pmem-ratio",
        "-109, size of its logs, yarn.nodemanager.container-log-monitor.dir-size-limit-bytes",
        "137, ran out of memory, spark.executor.memoryOverhead"
    })
    void aReleasedExecutorIsReplacedAtOnceAndTheLimitThatKilledItStillArrives(int code, String limit, String setting) {
        runOneExecutorOn("a");
        ContainerExit killed = new ContainerExit(
                code, "2 GB of 1 GB used\nDump of the process-tree for c :\n\t|- 7 java -Dpassword=x\n");

        assertThat(after(() -> allocator.released("1"))).containsExactly(new Stop(container(1)), ask("a"));
        assertThat(after(() -> allocator.released("1"))).isEmpty();
        assertThat(exit(1, killed)).containsExactly(ended("1", killed.reason(), true));
        assertThat(killed.reason()).contains(limit, setting).endsWith("2 GB of 1 GB used");
    }

    @Test
    void anExecutorOnASilentNodeIsGivenUpWithoutBlame() {
        allocator = open(1, Map.of(LIMIT, "1"));
        runOneExecutorOn("a");
        allocator.released("1");

        assertThat(heartbeatAfter(ContainerAllocator.EXIT_MILLIS))
                .startsWith(new Return(container(1)), ended("1", "its node a does not answer", false));
        assertThat(failures(commands)).isEmpty();
    }

    @Test
    void aRetiredExecutorIsLeftToCleanUpAndItsEndIsNoNews() {
        allocator = open(1, Map.of(LIMIT, "1"));
        demand(2, Map.of());
        grant(1, "a");
        grant(2, "a");
        demand(0, Map.of());

        assertThat(after(() -> List.of("1", "2").forEach(allocator::retired))).isEmpty();
        assertThat(exit(1, new ContainerExit(0, ""))).isEmpty();
        assertThat(heartbeatAfter(ContainerAllocator.EXIT_MILLIS)).containsExactly(new Return(container(2)));
    }

    @Test
    void theLastAllowedFailureGivesEverythingBackAndSaysWhy() {
        allocator = open(1, Map.of(LIMIT, "2"));
        demand(3, Map.of());
        List.of(grant(1, "a"), grant(2, "b"), grant(3, "c"), exit(1, CRASH))
                .forEach(commands -> assertThat(failures(commands)).isEmpty());

        List<Command> last = exit(2, new ContainerExit(52, "no heap"));

        assertThat(last).contains(new Return(container(3)), new Withdraw(Request.ANYWHERE));
        assertThat(failures(last)).singleElement().asString().contains(LIMIT, "executor 2 on b", "code 52", "no heap");
        assertThat(grant(4, "a")).containsExactly(new Return(container(4)));
    }

    @Test
    void failuresAreForgottenAfterTheirValidityInterval() {
        allocator = open(1, Map.of(LIMIT, "2", "spark.executor.failuresValidityInterval", "1min"));
        demand(1, Map.of());

        for (int i = 1; i <= 5; i++) {
            nowMillis += i < 5 ? 60_000 : 59_999;
            grant(i, "host" + i);
            assertThat(failures(exit(i, CRASH))).hasSize(i < 5 ? 0 : 1);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {-100, -101, -102, -106, -107, -108})
    void whatTheClusterTakesAwayIsNoFailure(int status) {
        allocator = open(1, Map.of(LIMIT, "1"));
        runOneExecutorOn("a");
        ContainerExit exit = new ContainerExit(status, "");

        assertThat(exit(1, exit)).containsExactly(ended("1", exit.reason(), false), ask("a"));
    }

    @Test
    void aNodeOnWhichExecutorsFailToStartIsBlacklistedForAWhile() {
        demand(1, Map.of("a", 4));
        grant(1, "a");
        assertThat(after(() -> allocator.launchFailed(container(1), "refused", false)))
                .containsExactly(new Return(container(1)), ended("1", "refused", true), ask("a"));
        grant(2, "a");

        assertThat(exit(2, new ContainerExit(127, "java: not found")))
                .startsWith(new Exclude("a"))
                .endsWith(ASK_ANYWHERE);
        assertThat(grant(3, "a")).startsWith(new Return(container(3)));
        grant(4, "b");
        assertThat(heartbeatAfter(299_999)).isEmpty();
        assertThat(heartbeatAfter(1)).containsExactly(new Readmit("a"));
    }

    @Test
    void anExecutorOnADrainingNodeIsReplacedElsewhereWhileItRunsOn() {
        demand(1, Map.of("a", 4));
        grant(1, "a");

        assertThat(after(() -> allocator.nodeChanged("a", true)))
                .containsExactly(new Tell(new ToDriver.Draining("a", true)), ASK_ANYWHERE);
        assertThat(after(() -> allocator.nodeChanged("b", false))).isEmpty();
        assertThat(after(() -> allocator.nodeChanged("a", false)))
                .containsExactly(new Tell(new ToDriver.Draining("a", false)), new Withdraw(Request.ANYWHERE));
    }

    @Test
    void crashesOfExecutorsThatHadStartedSayNothingAgainstTheirNode() {
        allocator = open(1, Map.of(LIMIT, "9"));
        demand(1, Map.of());

        for (int i = 1; i <= 4; i++) {
            grant(i, "a");
            allocator.registered(Integer.toString(i));
            assertThat(exit(i, CRASH)).doesNotContain(new Exclude("a"));
        }
    }

    @Test
    void anUnreachableNodeIsBlacklistedAtOnceAndIsNoFailureButTheLastNodeStays() {
        allocator = open(1, Map.of(LIMIT, "1"));
        runOneExecutorOn("a");
        demand(2, Map.of());

        for (String host : List.of("c", "b", "a")) {
            int number = host.charAt(0);
            grant(number, host);
            List<Command> answer = after(() -> allocator.launchFailed(container(number), "no route", true));

            assertThat(answer.contains(new Exclude(host))).isEqualTo(!host.equals("a"));
            assertThat(failures(answer)).isEmpty();
        }
    }

    @Test
    void namedNodesAreBlacklistedBeforeAnyRequestAndUntilTheContextStops() {
        allocator = open(1, Map.of("spark.yarn.exclude.nodes", "a"));

        assertThat(demand(1, Map.of("a", 4))).containsExactly(new Exclude("a"), ASK_ANYWHERE);
        assertThat(heartbeatAfter(3_600_000)).containsExactly(new ReportStarved(1, Set.of("a")));
        assertThat(heartbeatAfter(3_600_000)).isEmpty();
        assertThat(after(allocator::close)).endsWith(new Readmit("a"));
    }

    @Test
    void aLaterAttemptKeepsTheDriversExecutorsAndGivesNewOnesNewIds() {
        allocator = open(2, Map.of());
        List<Grant> inherited = List.of(new Grant(container(1), "a"), new Grant(container(3), "a"));
        Map<String, String> known =
                Map.of("1", container(1).toString(), "2", container(2).toString());

        assertThat(after(() -> allocator.resumed(inherited, known)))
                .containsExactly(
                        ended("2", "its container ended while the application had no ApplicationMaster", false),
                        new Return(container(3)));
        assertThat(after(() -> allocator.released("3")))
                .containsExactly(ended("3", "its container has gone back to YARN", false));
        assertThat(demand(2, Map.of())).containsExactly(ASK_ANYWHERE);
        assertThat(grant(4, "a")).endsWith(new Launch(container(4), "1000001"));
        assertThat(exit(1, CRASH)).startsWith(ended("1", CRASH.reason(), true));
    }
}
