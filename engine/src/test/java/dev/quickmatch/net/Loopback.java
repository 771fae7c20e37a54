package dev.quickmatch.net;

import dev.quickmatch.config.Settings;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Function;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** One application's servers and clients on loopback, which end with the test. */
final class Loopback implements AfterEachCallback {
    static final String HOST = "127.0.0.1";
    static final Map<String, String> DEFAULTS = Map.of();
    static final Map<String, String> ENCRYPTED = Map.of("spark.network.crypto.enabled", "true");

    sealed interface Message {}

    record Text(String text) implements Message {}

    @SuppressWarnings("ArrayRecordComponent")
    record Bytes(byte[] bytes) implements Message {}

    record Many(List<Message> parts) implements Message {}

    static final class Inbox<M> implements Receiver<M> {
        final BlockingQueue<M> messages = new LinkedBlockingQueue<>();
        final CompletableFuture<String> closed = new CompletableFuture<>();

        @Override
        public void receive(M message) {
            messages.add(message);
        }

        @Override
        public void closed(String reason) {
            closed.complete(reason);
        }
    }

    final Secret secret = Secret.generate();

    /** What the servers receive. */
    final Inbox<Message> inbox = new Inbox<>();

    /** The servers' ends of the connections that they admitted. */
    final BlockingQueue<Connection<Message>> admitted = new LinkedBlockingQueue<>();

    private final Deque<AutoCloseable> opened = new ArrayDeque<>();

    <T extends AutoCloseable> T closing(T resource) {
        opened.push(resource);
        return resource;
    }

    Network network(Map<String, String> settings) {
        return closing(new Network(secret, new Settings(settings)));
    }

    Address listen(Map<String, String> settings) throws IOException {
        return listen(settings, Message.class, connection -> {
            admitted.add(connection);
            return inbox;
        });
    }

    <M> Address listen(Map<String, String> settings, Class<M> type, Function<Connection<M>, Receiver<M>> receivers)
            throws IOException {
        return new Address(HOST, network(settings).listen(new Address(HOST, 0), type, type, receivers));
    }

    Connection<Message> connect(Map<String, String> settings, Address server, Inbox<Message> replies)
            throws IOException {
        return network(settings).connect(server, Message.class, Message.class, replies);
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        while (!opened.isEmpty()) {
            opened.pop().close();
        }
    }
}
