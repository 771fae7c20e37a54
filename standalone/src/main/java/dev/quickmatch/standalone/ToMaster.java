package dev.quickmatch.standalone;

import dev.quickmatch.driver.provider.ExecutorProvider.Demand;
import java.util.List;
import java.util.Map;

/**
 * What workers, drivers and submitters tell the master. A worker or a driver begins each connection with all that it
 * knows, which is how a restarted master learns the cluster's state.
 */
sealed interface ToMaster {
    /** A worker's first message. Its id is new with each start. */
    record WorkerJoins(String id, String host, int cores, long memoryMib, List<Child> children) implements ToMaster {}

    /** A process has ended. {@code lastWords} is the end of its standard error, unless the code is 0. */
    record Exited(Child.Id child, int exitCode, String lastWords) implements ToMaster {}

    /** The worker is stopping, and gives its executors a moment to hand their data over. */
    record Drain() implements ToMaster {}

    record Log(long request, String text) implements ToMaster {}

    /**
     * A driver's first message.
     *
     * @param executors by number, those that the driver counts on
     * @param firstNumber above that of any executor which an earlier connection may have led to
     */
    record ApplicationJoins(Program program, Map<Long, FromMaster.Placed> executors, long firstNumber, Demand demand)
            implements ToMaster {}

    record Request(Demand demand) implements ToMaster {}

    /** The driver is done with an executor, which is killed now or has been told to exit. Answered by {@link FromMaster.ExecutorEnded}. */
    record Release(long number, boolean kill) implements ToMaster {}

    record Finish(int exitCode) implements ToMaster {}

    /** Answered by {@link FromMaster.Status}, as are the next two. */
    record Submit(Program driver) implements ToMaster {}

    record AskStatus(String program) implements ToMaster {}

    record Kill(String program) implements ToMaster {}
}
