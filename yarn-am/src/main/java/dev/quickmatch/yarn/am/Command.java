package dev.quickmatch.yarn.am;

import dev.quickmatch.yarn.am.Requests.Request;
import java.util.Set;
import org.apache.hadoop.yarn.api.records.ContainerId;

/** What the {@link ContainerAllocator} want done. */
sealed interface Command {
    record Ask(Request request) implements Command {}

    /** YARN's client sends a request again until it is withdrawn, even after it was granted. */
    record Withdraw(Request request) implements Command {}

    /** Puts the host on the application's blacklist. */
    record Exclude(String host) implements Command {}

    record Readmit(String host) implements Command {}

    record Launch(ContainerId container, String executorId) implements Command {}

    /** Through its node, so that a process that has already died is reported with its own exit status. */
    record Stop(ContainerId container) implements Command {}

    /** To the ResourceManager, which ends whatever runs in it. */
    record Return(ContainerId container) implements Command {}

    /** After {@link ToDriver.Failed}, the books are closed. */
    record Tell(ToDriver news) implements Command {}

    /** There is no executor, and none has been granted for a while. It comes once for each such wait. */
    record ReportStarved(int requests, Set<String> excludedHosts) implements Command {}
}
