package dev.quickmatch.yarn.client;

import dev.quickmatch.net.Connection;
import dev.quickmatch.net.Receiver;
import dev.quickmatch.yarn.am.ToDriver;
import dev.quickmatch.yarn.am.ToMaster;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The driver's end of the connections that its ApplicationMasters open, one after another. It remembers what a master
 * must know, so that each takes up where the last left off. Safe for any thread.
 */
final class MasterLink {
    private final Consumer<ToDriver> onNews;
    private final Consumer<String> onLoss;
    private final Semaphore losses = new Semaphore(0);
    private final Map<String, String> containerOfExecutor = new HashMap<>();

    /** The released executors whose end has not been reported. */
    private final Set<String> unexplained = new LinkedHashSet<>();

    /** The latest of each kind of message that replaces the one before. */
    private final Map<Class<? extends ToMaster>, ToMaster> standing = new LinkedHashMap<>();

    private CountDownLatch ready = new CountDownLatch(1);
    private @Nullable Connection<ToMaster> master;
    private boolean hasHadMaster;

    /** Both listeners are called on a network thread, without the lock. */
    MasterLink(Consumer<ToDriver> onNews, Consumer<String> onLoss) {
        this.onNews = onNews;
        this.onLoss = onLoss;
    }

    Receiver<ToDriver> accept(Connection<ToMaster> connection) {
        return new Receiver<>() {
            @Override
            public void receive(ToDriver message) {
                if (message instanceof ToDriver.Ready) {
                    takeOver(connection);
                } else if (note(connection, message)) {
                    onNews.accept(message);
                }
            }

            @Override
            public void closed(String reason) {
                if (lose(connection)) {
                    losses.release();
                    onLoss.accept(reason);
                }
            }
        };
    }

    /** Is open if there is a master, and else opens when the next one is ready. */
    synchronized CountDownLatch ready() {
        return ready;
    }

    synchronized boolean hasMaster() {
        return master != null;
    }

    synchronized boolean hasHadMaster() {
        return hasHadMaster;
    }

    synchronized void send(ToMaster message) {
        if (message instanceof ToMaster.Release release) {
            containerOfExecutor.remove(release.executorId());
            unexplained.add(release.executorId());
        } else if (message instanceof ToMaster.Retire retire) {
            containerOfExecutor.remove(retire.executorId());
        } else if (!(message instanceof ToMaster.Registered)) {
            standing.put(message.getClass(), message);
        }
        if (master != null) {
            master.send(message);
        }
    }

    /** Returns when a master has gone since the last call, or the time is up. */
    void awaitLoss(Duration limit) throws InterruptedException {
        var unused = losses.tryAcquire(limit.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** YARN starts a master only when it has given up on the one before, though that one may still be connected. */
    private synchronized void takeOver(Connection<ToMaster> connection) {
        Connection<ToMaster> superseded = master;
        master = connection;
        hasHadMaster = true;
        if (superseded != null) {
            superseded.close();
        }
        connection.send(new ToMaster.Resume(Map.copyOf(containerOfExecutor)));
        unexplained.forEach(executor -> connection.send(new ToMaster.Release(executor)));
        standing.values().forEach(connection::send);
        ready.countDown();
    }

    /** Returns false for a message from a master that has been superseded. */
    private synchronized boolean note(Connection<ToMaster> sender, ToDriver message) {
        if (!sender.equals(master)) {
            return false;
        }
        if (message instanceof ToDriver.Running running && !unexplained.contains(running.executorId())) {
            containerOfExecutor.put(running.executorId(), running.container());
        } else if (message instanceof ToDriver.ExecutorEnded ended) {
            containerOfExecutor.remove(ended.executorId());
            unexplained.remove(ended.executorId());
        } else if (message instanceof ToDriver.Failed) {
            // No job can run any more, so a later master must start no executor.
            standing.put(ToMaster.ContextStopped.class, new ToMaster.ContextStopped());
        }
        return true;
    }

    private synchronized boolean lose(Connection<ToMaster> connection) {
        if (!connection.equals(master)) {
            return false;
        }
        master = null;
        ready = new CountDownLatch(1);
        return true;
    }
}
