package dev.quickmatch.yarn.client;

import dev.quickmatch.net.Connection;
import dev.quickmatch.net.Receiver;
import dev.quickmatch.yarn.am.ToDriver;
import dev.quickmatch.yarn.am.ToMaster;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The driver's end of the connection that its ApplicationMaster opens. Safe for any thread. */
final class MasterLink implements Receiver<ToDriver> {
    private final Consumer<ToDriver> onNews;
    private final Consumer<String> onClose;
    private final CountDownLatch ready = new CountDownLatch(1);
    private final CountDownLatch closed = new CountDownLatch(1);
    private volatile @Nullable Connection<ToMaster> connection;

    /** Both listeners are called on a network thread. */
    MasterLink(Consumer<ToDriver> onNews, Consumer<String> onClose) {
        this.onNews = onNews;
        this.onClose = onClose;
    }

    Receiver<ToDriver> accept(Connection<ToMaster> master) {
        connection = master;
        return this;
    }

    /** Opens when the master takes demands. */
    CountDownLatch ready() {
        return ready;
    }

    boolean isReady() {
        return ready.getCount() == 0;
    }

    /** Drops the message if there is no master. */
    void send(ToMaster message) {
        Connection<ToMaster> master = connection;
        if (master != null) {
            master.send(message);
        }
    }

    /** Returns when the connection has closed, or the time is up. */
    void awaitClose(Duration limit) throws InterruptedException {
        var unused = closed.await(limit.toMillis(), TimeUnit.MILLISECONDS);
    }

    @Override
    public void receive(ToDriver message) {
        if (message instanceof ToDriver.Ready) {
            ready.countDown();
        } else {
            onNews.accept(message);
        }
    }

    @Override
    public void closed(String reason) {
        closed.countDown();
        onClose.accept(reason);
    }
}
