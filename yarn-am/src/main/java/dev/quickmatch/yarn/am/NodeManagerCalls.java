package dev.quickmatch.yarn.am;

import dev.quickmatch.base.DaemonThreads;
import java.io.EOFException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.yarn.api.records.Container;
import org.apache.hadoop.yarn.api.records.ContainerLaunchContext;
import org.apache.hadoop.yarn.client.api.NMClient;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Calls to NodeManagers. They have threads of their own, because a dead node blocks its caller for minutes. */
final class NodeManagerCalls {
    private static final Logger LOG = LoggerFactory.getLogger(NodeManagerCalls.class);
    private static final int MAX_THREADS = 25;

    private final NMClient client = NMClient.createNMClient();
    private final ThreadPoolExecutor threads = new ThreadPoolExecutor(
            MAX_THREADS, MAX_THREADS, 1, TimeUnit.MINUTES, new LinkedBlockingQueue<>(), new DaemonThreads("node-call"));

    interface LaunchFailure {
        /** {@code unreachable} is false if the node answered, or was never asked. */
        void report(String reason, boolean unreachable);
    }

    NodeManagerCalls(Configuration configuration) {
        threads.allowCoreThreadTimeOut(true);
        client.init(configuration);
        client.start();
    }

    void start(Container container, Callable<ContainerLaunchContext> context, LaunchFailure onFailure) {
        threads.execute(() -> {
            try {
                client.startContainer(container, context.call());
            } catch (Exception | LinkageError e) {
                LOG.info("Cannot start {}", container.getId(), e);
                onFailure.report(
                        "the NodeManager at " + container.getNodeId() + " did not start its container: " + e,
                        isUnreachable(e));
            }
        });
    }

    /** A failure is only logged: the ResourceManager may still report the container's end, or the wait for it ends. */
    void stop(Container container) {
        threads.execute(() -> {
            try {
                client.stopContainer(container.getId(), container.getNodeId());
            } catch (Exception e) {
                LOG.info("Cannot stop {} on {}", container.getId(), container.getNodeId(), e);
            }
        });
    }

    private static boolean isUnreachable(Throwable failure) {
        return failure instanceof SocketException
                || failure instanceof SocketTimeoutException
                || failure instanceof UnknownHostException
                || failure instanceof EOFException;
    }
}
