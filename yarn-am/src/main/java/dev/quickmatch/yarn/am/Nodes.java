package dev.quickmatch.yarn.am;

import dev.quickmatch.base.DaemonThreads;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.yarn.api.records.Container;
import org.apache.hadoop.yarn.api.records.ContainerLaunchContext;
import org.apache.hadoop.yarn.client.api.NMClient;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Calls to NodeManagers. They have threads of their own, because a dead node blocks its caller for minutes. */
final class Nodes {
    private static final Logger LOG = LoggerFactory.getLogger(Nodes.class);
    private static final int MAX_THREADS = 25;

    private final NMClient client = NMClient.createNMClient();
    private final ThreadPoolExecutor threads = new ThreadPoolExecutor(
            MAX_THREADS, MAX_THREADS, 1, TimeUnit.MINUTES, new LinkedBlockingQueue<>(), new DaemonThreads("node-call"));

    private interface Call {
        void run() throws Exception;
    }

    Nodes(Configuration configuration) {
        threads.allowCoreThreadTimeOut(true);
        client.init(configuration);
        client.start();
    }

    void start(Container container, Callable<ContainerLaunchContext> context, Consumer<String> onFailure) {
        call("start", container, () -> client.startContainer(container, context.call()), onFailure);
    }

    void stop(Container container, Consumer<String> onFailure) {
        call("stop", container, () -> client.stopContainer(container.getId(), container.getNodeId()), onFailure);
    }

    private void call(String verb, Container container, Call call, Consumer<String> onFailure) {
        threads.execute(() -> {
            try {
                call.run();
            } catch (Exception | LinkageError e) {
                String what = "the NodeManager at " + container.getNodeId() + " did not " + verb + " its container";
                LOG.warn("{}: {}", container.getId(), what, e);
                onFailure.accept(what + ": " + e);
            }
        });
    }
}
