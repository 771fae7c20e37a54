package dev.quickmatch.yarn.am;

import dev.quickmatch.driver.ExecutorProvider.Demand;

/** What a client-mode driver tells its ApplicationMaster. */
public sealed interface ToMaster {
    record Request(Demand demand) implements ToMaster {}

    record Release(String executorId) implements ToMaster {}

    /** The context has stopped. Its containers go back to YARN, though the final status may not be known yet. */
    record ContextStopped() implements ToMaster {}

    /** The master unregisters and then closes the connection. The driver removes the staging folder. */
    record Finish(Outcome outcome) implements ToMaster {}
}
