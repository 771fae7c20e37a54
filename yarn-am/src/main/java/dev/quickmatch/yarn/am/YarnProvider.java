package dev.quickmatch.yarn.am;

import dev.quickmatch.driver.provider.ExecutorProvider;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What both modes share: the driver's calls become messages to the master, and the master's messages become calls. */
public abstract class YarnProvider implements ExecutorProvider {
    private static final Logger LOG = LoggerFactory.getLogger(YarnProvider.class);

    protected static final Set<Ability> ABILITIES =
            Set.of(Ability.OTHER_HOSTS, Ability.SHIPS_JARS, Ability.HADOOP_USER);

    /** Must not block. */
    protected abstract void send(ToMaster message);

    /** The application has failed, whatever its program does next. Called before the driver hears of it. */
    protected abstract void doom(Outcome outcome);

    protected final void pass(ToDriver news, Listener driver) {
        if (news instanceof ToDriver.ExecutorEnded ended) {
            driver.executorEnded(ended.executorId(), ended.reason(), ended.failed());
        } else if (news instanceof ToDriver.Draining node) {
            driver.hostDraining(node.host(), node.draining());
        } else if (news instanceof ToDriver.Preempting warned) {
            driver.executorDraining(warned.executorId());
        } else if (news instanceof ToDriver.Warning warning) {
            LOG.warn("{}", warning.message());
        } else if (news instanceof ToDriver.Failed failed) {
            doom(Outcome.failed(failed.reason()));
            driver.failed(failed.reason());
        }
    }

    @Override
    public final void request(Demand demand) {
        send(new ToMaster.Request(demand));
    }

    @Override
    public final void registered(String executorId) {
        send(new ToMaster.Registered(executorId));
    }

    @Override
    public final void release(String executorId) {
        send(new ToMaster.Release(executorId));
    }

    @Override
    public final void retire(String executorId) {
        send(new ToMaster.Retire(executorId));
    }

    @Override
    public final void progress(float share) {
        send(new ToMaster.Progress(share));
    }
}
