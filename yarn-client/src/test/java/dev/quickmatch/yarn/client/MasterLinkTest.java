package dev.quickmatch.yarn.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.driver.provider.ExecutorProvider.Demand;
import dev.quickmatch.net.Connection;
import dev.quickmatch.net.Receiver;
import dev.quickmatch.yarn.am.Outcome;
import dev.quickmatch.yarn.am.ToDriver;
import dev.quickmatch.yarn.am.ToMaster;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

class MasterLinkTest {
    private final List<ToDriver> news = new ArrayList<>();
    private final List<String> losses = new ArrayList<>();
    private final MasterLink link = new MasterLink(news::add, losses::add);

    private final class Master implements Connection<ToMaster> {
        final List<ToMaster> heard = new ArrayList<>();
        final Receiver<ToDriver> driver = link.accept(this);
        boolean closed;

        Master ready() {
            driver.receive(new ToDriver.Ready());
            return this;
        }

        @Override
        public void send(ToMaster message) {
            heard.add(message);
        }

        @Override
        public boolean isWithinHost() {
            return true;
        }

        @Override
        public void close() {
            closed = true;
        }
    }

    private static ToMaster request(int executors) {
        return new ToMaster.Request(new Demand(executors, Map.of()));
    }

    @Test
    void theNextMasterLearnsTheLiveExecutorsTheUnansweredReleasesAndTheLatestDemand() {
        Master first = new Master().ready();
        link.send(request(5));
        for (String id : List.of("kept", "retired", "ended", "unanswered", "missed")) {
            first.driver.receive(new ToDriver.Running(id, "container of " + id));
        }
        link.send(new ToMaster.Retire("retired"));
        link.send(new ToMaster.Release("ended"));
        first.driver.receive(new ToDriver.ExecutorEnded("ended", "crashed", true));
        link.send(new ToMaster.Release("unanswered"));

        first.driver.closed("killed");
        CountDownLatch next = link.ready();
        link.send(new ToMaster.Release("missed"));
        link.send(request(3));

        assertThat(losses).containsExactly("killed");
        assertThat(next.getCount()).isOne();
        assertThat(new Master().ready().heard)
                .containsExactly(
                        new ToMaster.Resume(Map.of("kept", "container of kept")),
                        new ToMaster.Release("unanswered"),
                        new ToMaster.Release("missed"),
                        request(3));
        assertThat(next.getCount()).isZero();
    }

    @Test
    void anOutcomeThatCameBetweenTwoMastersReachesTheSecond() {
        new Master().ready().driver.closed("killed");

        link.send(new ToMaster.ContextStopped());
        link.send(new ToMaster.Finish(Outcome.SUCCESS));

        assertThat(new Master().ready().heard)
                .endsWith(new ToMaster.ContextStopped(), new ToMaster.Finish(Outcome.SUCCESS));
    }

    @Test
    void aMasterThatYarnHasGivenUpOnIsHungUpOnAndNoLongerHeard() {
        Master old = new Master().ready();
        new Master().ready();

        old.driver.receive(new ToDriver.Failed("too late"));
        old.driver.closed("hung up");

        assertThat(old.closed).isTrue();
        assertThat(news).isEmpty();
        assertThat(losses).isEmpty();
        assertThat(link.hasMaster()).isTrue();
    }

    @Test
    void afterTheLimitOfFailuresALaterMasterStartsNoExecutor() {
        Master first = new Master().ready();
        link.send(request(1));

        first.driver.receive(new ToDriver.Failed("too many"));
        first.driver.closed("killed");

        assertThat(new Master().ready().heard).endsWith(new ToMaster.ContextStopped());
    }
}
