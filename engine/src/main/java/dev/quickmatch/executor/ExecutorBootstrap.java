package dev.quickmatch.executor;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.config.Settings;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Connection;
import dev.quickmatch.net.Network;
import dev.quickmatch.net.Receiver;
import dev.quickmatch.net.Secret;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.storage.Piece;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Asks the driver for what an executor needs before it can be made: the settings, and the jars that it lacks. */
final class ExecutorBootstrap implements Receiver<ToExecutor> {
    /** @param jars all of the application's, on this machine */
    record Application(Settings settings, List<Path> jars) {}

    private final Address driver;
    private final CompletableFuture<ToExecutor.ApplicationSettings> answer = new CompletableFuture<>();
    private final PendingReplies<ToExecutor> pieces = new PendingReplies<>();

    private ExecutorBootstrap(Address driver) {
        this.driver = driver;
    }

    /** Uses a {@link Network} of its own, since the settings configure the real one. It encrypts if the driver does. */
    static Application fetch(ExecutorOptions options, Secret secret) throws IOException {
        ExecutorBootstrap bootstrap = new ExecutorBootstrap(options.driver());
        try (Network network = new Network(secret, new Settings(Map.of()))) {
            Connection<ToDriver> driver =
                    network.connect(options.driver(), ToExecutor.class, ToDriver.class, bootstrap);
            driver.send(new ToDriver.AskSettings());
            ToExecutor.ApplicationSettings given = PendingReplies.await(bootstrap.answer);
            List<Path> jars = new ArrayList<>(options.userJars());
            for (ToExecutor.Jar jar : given.jars()) {
                // Each has a folder, since two may have one name.
                Path file = Files.createDirectories(options.localDirs().get(0).resolve("jar-" + jars.size()))
                        .resolve(jar.name());
                try (FileChannel out =
                        FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                    PieceFetcher.fetch(index -> bootstrap.piece(driver, jar.shared(), index), out::write);
                }
                jars.add(file);
            }
            return new Application(given.settings(), jars);
        }
    }

    private Piece piece(Connection<ToDriver> connection, long shared, int index) {
        ToExecutor reply = PendingReplies.await(
                pieces.ask(number -> connection.send(new ToDriver.NeedPiece(number, shared, index, true))));
        if (reply instanceof ToExecutor.PieceGone gone) {
            throw Sneaky.rethrow(new IOException(gone.reason()));
        }
        return ((ToExecutor.PieceHere) reply).piece();
    }

    @Override
    public void receive(ToExecutor message) {
        if (message instanceof ToExecutor.Reply reply) {
            pieces.complete(reply.request(), message);
        } else {
            answer.complete((ToExecutor.ApplicationSettings) message);
        }
    }

    @Override
    public void closed(String reason) {
        String problem = "The driver at " + driver + " did not answer: " + reason;
        answer.completeExceptionally(new IOException(problem));
        pieces.close(problem);
    }
}
