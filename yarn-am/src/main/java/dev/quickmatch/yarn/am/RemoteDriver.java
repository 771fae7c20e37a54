package dev.quickmatch.yarn.am;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.net.Connection;
import dev.quickmatch.net.Network;
import dev.quickmatch.net.Receiver;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;

/** Client mode: the master's end of the connection to the driver. The application ends when that connection does. */
final class RemoteDriver implements Receiver<ToMaster> {
    private final ApplicationMaster master;
    private final ExecutorPool pool;
    private final CompletableFuture<Connection<ToDriver>> connection = new CompletableFuture<>();

    private RemoteDriver(ApplicationMaster master, Settings settings, Launch.Driver.Remote remote) {
        this.master = master;
        this.pool = master.openPool(
                settings, remote.forExecutors(), news -> connection.join().send(news));
    }

    static RemoteDriver connect(ApplicationMaster master, Settings settings, Launch.Driver.Remote remote) {
        // Made first, so that its classes load while the master registers. It lasts as long as the process.
        Network network = new Network(master.secret(), settings);
        RemoteDriver driver = new RemoteDriver(master, settings, remote);
        try {
            driver.connection.complete(network.connect(remote.forMaster(), ToMaster.class, ToDriver.class, driver));
        } catch (IOException e) {
            throw new UsageException(
                    "The ApplicationMaster on " + ContainerEnvironment.host() + " cannot reach the driver. "
                            + e.getMessage() + ". Set " + Keys.DRIVER_HOST.key()
                            + " to an address that the cluster's nodes can reach, or use cluster mode.",
                    e);
        }
        driver.connection.join().send(new ToDriver.Ready());
        return driver;
    }

    @Override
    public void receive(ToMaster message) {
        if (message instanceof ToMaster.Finish finish) {
            master.end(new ApplicationMaster.Ending(finish.outcome(), false));
        } else {
            pool.receive(message);
        }
    }

    @Override
    public void closed(String reason) {
        master.end(Outcome.failed("The driver went away without ending the application: " + reason + "."));
    }

    /** Tells the driver, sooner than the end of this process would, that YARN has the outcome. */
    void disconnect() {
        connection.join().close();
    }
}
