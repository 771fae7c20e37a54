package dev.quickmatch.yarn.am;

import dev.quickmatch.driver.provider.ExecutorProvider.Demand;
import java.util.Map;

/** What a driver tells its ApplicationMaster. Most are calls of {@code ExecutorProvider}. */
public sealed interface ToMaster {
    /** A client-mode driver's first message: the executors that it has from earlier masters, and their containers. */
    record Resume(Map<String, String> containerOfExecutor) implements ToMaster {}

    record Request(Demand demand) implements ToMaster {}

    record Registered(String executorId) implements ToMaster {}

    /** Always answered by {@link ToDriver.ExecutorEnded}, unless the context has stopped. */
    record Release(String executorId) implements ToMaster {}

    record Retire(String executorId) implements ToMaster {}

    record Progress(float share) implements ToMaster {}

    /** Where YARN's proxy finds the web UI. */
    record Tracking(String url) implements ToMaster {}

    /** The context has stopped. Its containers go back to YARN, though the final status may not be known yet. */
    record ContextStopped() implements ToMaster {}

    /** In client mode. The master unregisters and then closes the connection. The driver removes the staging folder. */
    record Finish(Outcome outcome) implements ToMaster {}
}
