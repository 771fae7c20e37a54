package dev.quickmatch.net;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.quickmatch.base.DaemonThreads;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;

/** Passes one connection on to a test's server. It can freeze as a stopped process does, with its sockets open. */
final class Relay implements AutoCloseable {
    final CompletableFuture<Boolean> frozen = new CompletableFuture<>();
    private final CompletableFuture<Boolean> thawed = new CompletableFuture<>();
    private final ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final ByteArrayOutputStream passed = new ByteArrayOutputStream();
    private final int freezeAfterBytes;

    private interface Io {
        void run() throws IOException;
    }

    Relay(Address server, int freezeAfterBytes) throws IOException {
        this.freezeAfterBytes = freezeAfterBytes;
        start(() -> {
            Socket near = listener.accept();
            sockets.add(near);
            Socket far = new Socket(InetAddress.getByName(server.host()), server.port());
            sockets.add(far);
            start(() -> copy(far, near));
            copy(near, far);
        });
    }

    Address address() {
        return new Address(Loopback.HOST, listener.getLocalPort());
    }

    /** Both directions' bytes. */
    String passed() {
        return passed.toString(ISO_8859_1);
    }

    void thaw() {
        thawed.complete(true);
    }

    private static void start(Io work) {
        new DaemonThreads("relay")
                .newThread(() -> {
                    try {
                        work.run();
                    } catch (IOException ended) {
                        // A socket was closed, which its other end notices.
                    }
                })
                .start();
    }

    private void copy(Socket from, Socket to) throws IOException {
        byte[] buffer = new byte[65_536];
        for (int count; (count = from.getInputStream().read(buffer)) >= 0; ) {
            if (!thawed.isDone()) {
                passed.write(buffer, 0, count);
            }
            if (passed.size() > freezeAfterBytes) {
                frozen.complete(true);
                thawed.join();
            }
            to.getOutputStream().write(buffer, 0, count);
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket socket : sockets) {
            socket.close();
        }
        thaw();
    }
}
