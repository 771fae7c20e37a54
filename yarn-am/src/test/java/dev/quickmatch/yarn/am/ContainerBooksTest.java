package dev.quickmatch.yarn.am;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.driver.ExecutorProvider.Demand;
import dev.quickmatch.yarn.am.ContainerBooks.Command;
import dev.quickmatch.yarn.am.ContainerBooks.Command.Ask;
import dev.quickmatch.yarn.am.ContainerBooks.Command.Fail;
import dev.quickmatch.yarn.am.ContainerBooks.Command.Launch;
import dev.quickmatch.yarn.am.ContainerBooks.Command.ReportLost;
import dev.quickmatch.yarn.am.ContainerBooks.Command.Return;
import dev.quickmatch.yarn.am.ContainerBooks.Command.Stop;
import dev.quickmatch.yarn.am.ContainerBooks.Command.Withdraw;
import dev.quickmatch.yarn.am.ContainerBooks.Grant;
import dev.quickmatch.yarn.am.ContainerBooks.Request;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.yarn.api.records.ApplicationAttemptId;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.apache.hadoop.yarn.api.records.ContainerExitStatus;
import org.apache.hadoop.yarn.api.records.ContainerId;
import org.junit.jupiter.api.Test;

class ContainerBooksTest {
    private static final ContainerExit CRASH = new ContainerExit(1, "");

    private long nowMillis;
    private final ContainerBooks books = new ContainerBooks(1, 2, () -> nowMillis);

    static ContainerId container(int number) {
        return ContainerId.newContainerId(ApplicationAttemptId.newInstance(ApplicationId.newInstance(0, 1), 1), number);
    }

    private static Grant grant(int number, String host) {
        return new Grant(container(number), host);
    }

    private static Ask ask(String host) {
        return new Ask(Request.on(host));
    }

    private static Withdraw withdraw(String host) {
        return new Withdraw(Request.on(host));
    }

    private void runOneExecutorOn(String host) {
        books.demanded(new Demand(1, Map.of(host, 4)));
        books.granted(List.of(grant(1, host)));
    }

    @Test
    void asksForTheHostsThatHoldTheInputAndForTheRestAnywhere() {
        assertThat(books.demanded(new Demand(4, Map.of("a", 2, "b", 1))))
                .containsExactlyInAnyOrder(ask("a"), ask("a"), ask("b"), new Ask(Request.ANYWHERE));
    }

    @Test
    void aNewDemandChangesOnlyTheRequestsThatDiffer() {
        books.demanded(new Demand(2, Map.of("a", 1, "b", 1)));

        assertThat(books.demanded(new Demand(2, Map.of("a", 1, "c", 1)))).containsExactly(withdraw("b"), ask("c"));
    }

    @Test
    void aGrantWithdrawsItsRequestAndLaunchesAnExecutor() {
        books.demanded(new Demand(2, Map.of("a", 1, "b", 1)));

        assertThat(books.granted(List.of(grant(1, "a")))).containsExactly(withdraw("a"), new Launch(container(1), "1"));
    }

    @Test
    void aPromptGrantOnTheWrongHostGoesBackAFewTimesAndIsThenUsed() {
        books.demanded(new Demand(1, Map.of("a", 5)));

        for (int i = 1; i <= ContainerBooks.CHOOSY_ROUNDS; i++) {
            assertThat(books.granted(List.of(grant(i, "z"))))
                    .containsExactly(new Return(container(i)), withdraw("a"), ask("a"));
        }
        assertThat(books.granted(List.of(grant(99, "z"))))
                .containsExactly(withdraw("a"), new Launch(container(99), "1"));
    }

    @Test
    void aRequestForAnywhereTakesAnyGrantAtOnce() {
        books.demanded(new Demand(2, Map.of("a", 1)));

        assertThat(books.granted(List.of(grant(1, "z"))))
                .containsExactly(new Withdraw(Request.ANYWHERE), new Launch(container(1), "1"));
    }

    @Test
    void aLateGrantOnTheWrongHostUsesUpTheLeastUsefulRequest() {
        books.demanded(new Demand(2, Map.of("a", 5, "b", 4)));
        nowMillis += ContainerBooks.CHOOSY_MILLIS;

        assertThat(books.granted(List.of(grant(1, "z")))).containsExactly(withdraw("b"), new Launch(container(1), "1"));
    }

    @Test
    void ofTooManyGrantsThoseOnUnwantedHostsGoBack() {
        books.demanded(new Demand(1, Map.of("a", 1)));

        assertThat(books.granted(List.of(grant(1, "z"), grant(2, "a"))))
                .containsExactly(withdraw("a"), new Launch(container(2), "1"), new Return(container(1)));
        assertThat(books.exited(container(1), new ContainerExit(ContainerExitStatus.ABORTED, "")))
                .isEmpty();
    }

    @Test
    void aLostExecutorIsReportedAndReplacedUnderANewId() {
        runOneExecutorOn("a");

        assertThat(books.exited(container(1), CRASH)).containsExactly(new ReportLost("1", CRASH.reason()), ask("a"));
        assertThat(books.granted(List.of(grant(2, "a")))).contains(new Launch(container(2), "2"));
    }

    @Test
    void aReleasedExecutorIsReplacedAtOnceAndItsOwnExitStatusStillArrives() {
        runOneExecutorOn("a");
        ContainerExit tooBig = new ContainerExit(ContainerExitStatus.KILLED_EXCEEDED_PMEM, "2 GB of 1 GB used");

        assertThat(books.released("1")).containsExactly(new Stop(container(1)), ask("a"));
        assertThat(books.released("1")).isEmpty();
        assertThat(books.exited(container(1), tooBig)).containsExactly(new ReportLost("1", tooBig.reason()));
        assertThat(tooBig.reason()).contains("physical memory", "spark.executor.memoryOverhead", "2 GB of 1 GB used");
    }

    @Test
    void aContainerThatItsNodeDoesNotStartGoesBack() {
        runOneExecutorOn("a");

        assertThat(books.nodeFailed(container(1), "refused"))
                .containsExactly(new Return(container(1)), new ReportLost("1", "refused"), ask("a"));
    }

    @Test
    void theLastAllowedFailureGivesEverythingBackAndSaysWhy() {
        books.demanded(new Demand(3, Map.of()));
        books.granted(List.of(grant(1, "a"), grant(2, "b"), grant(3, "c")));
        books.exited(container(1), CRASH);

        List<Command> commands = books.exited(container(2), new ContainerExit(52, "no heap"));

        assertThat(commands).contains(new Return(container(3)), new Withdraw(Request.ANYWHERE));
        assertThat(commands)
                .last()
                .isInstanceOfSatisfying(
                        Fail.class,
                        fail -> assertThat(fail.reason())
                                .contains("spark.executor.maxNumFailures", "executor 2 on b", "code 52", "no heap"));
        assertThat(books.granted(List.of(grant(4, "a")))).containsExactly(new Return(container(4)));
    }

    @Test
    void preemptionIsNoFailure() {
        books.demanded(new Demand(1, Map.of()));

        for (int i = 1; i <= 5; i++) {
            books.granted(List.of(grant(i, "a")));
            assertThat(books.exited(container(i), new ContainerExit(ContainerExitStatus.PREEMPTED, "")))
                    .endsWith(new Ask(Request.ANYWHERE));
        }
    }
}
