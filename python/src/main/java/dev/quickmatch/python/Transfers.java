package dev.quickmatch.python;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.base.Sneaky;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Moves batches between the Python driver and its JVM, since Py4J would make text of them. Safe for any thread.
 *
 * <p>A connection sends the secret and a ticket. With ticket 0 it sends a list, and gets a ticket for that. With an action's
 * ticket it gets whether the action succeeded, a list of results and a list of accumulator updates. A list is batches
 * that each follow their length, and then -1.
 */
final class Transfers {
    private static final int HANDSHAKE_MILLIS = 10_000;

    /** Those that the Python driver has yet to merge. */
    final Queue<byte[]> accumulatorUpdates = new ConcurrentLinkedQueue<>();

    private final String secret;
    private final ServerSocket server = new ServerSocket(0, 0, Secrets.loopback());
    private final Executor threads = Executors.newCachedThreadPool(new DaemonThreads("python-driver"));
    private final AtomicInteger tickets = new AtomicInteger();
    private final Map<Integer, List<byte[]>> uploads = new ConcurrentHashMap<>();
    private final Map<Integer, FutureTask<List<byte[]>>> actions = new ConcurrentHashMap<>();

    Transfers(String secret) throws IOException {
        this.secret = secret;
        threads.execute(this::accept);
    }

    int port() {
        return server.getLocalPort();
    }

    List<byte[]> take(int upload) {
        return requireNonNull(uploads.remove(upload));
    }

    /** Runs an action on a thread that inherits this one's local properties, so that Python waits where Ctrl-C is harmless. */
    int start(Callable<List<byte[]>> action) {
        int ticket = tickets.incrementAndGet();
        FutureTask<List<byte[]>> task = new FutureTask<>(action);
        actions.put(ticket, task);
        Thread thread = new Thread(task, "python-action-" + ticket);
        thread.setDaemon(true);
        thread.start();
        return ticket;
    }

    void cancel(int ticket) {
        FutureTask<List<byte[]>> task = actions.remove(ticket);
        if (task != null) {
            task.cancel(true);
        }
    }

    void rethrow(int ticket) throws InterruptedException {
        try {
            var unused = requireNonNull(actions.remove(ticket)).get();
        } catch (ExecutionException e) {
            throw Sneaky.rethrow(requireNonNull(e.getCause()));
        }
    }

    private void accept() {
        try {
            while (true) {
                Socket socket = server.accept();
                threads.execute(() -> serve(socket));
            }
        } catch (IOException e) {
            throw Sneaky.rethrow(e);
        }
    }

    private void serve(Socket socket) {
        try (socket) {
            socket.setSoTimeout(HANDSHAKE_MILLIS);
            if (!Secrets.isNext(secret, socket.getInputStream())) {
                return;
            }
            socket.setSoTimeout(0);
            socket.setTcpNoDelay(true);
            DataInputStream in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
            DataOutputStream out = new DataOutputStream(new BufferedOutputStream(socket.getOutputStream()));
            int ticket = in.readInt();
            if (ticket == 0) {
                ticket = tickets.incrementAndGet();
                uploads.put(ticket, read(in));
                out.writeInt(ticket);
            } else {
                sendOutcome(ticket, out);
            }
            out.flush();
        } catch (IOException | InterruptedException | CancellationException e) {
            // Python has stopped listening, as after Ctrl-C.
        }
    }

    private void sendOutcome(int ticket, DataOutputStream out) throws IOException, InterruptedException {
        FutureTask<List<byte[]>> action = actions.get(ticket);
        if (action == null) {
            return;
        }
        List<byte[]> results = List.of();
        try {
            results = action.get();
            actions.remove(ticket);
            out.writeInt(1);
        } catch (ExecutionException e) {
            out.writeInt(0);
        }
        write(results, out);
        List<byte[]> updates = new ArrayList<>();
        for (byte[] update = accumulatorUpdates.poll(); update != null; update = accumulatorUpdates.poll()) {
            updates.add(update);
        }
        write(updates, out);
    }

    private static List<byte[]> read(DataInputStream in) throws IOException {
        List<byte[]> batches = new ArrayList<>();
        for (int length = in.readInt(); length >= 0; length = in.readInt()) {
            byte[] batch = new byte[length];
            in.readFully(batch);
            batches.add(batch);
        }
        return batches;
    }

    private static void write(List<byte[]> batches, DataOutputStream out) throws IOException {
        for (byte[] batch : batches) {
            out.writeInt(batch.length);
            out.write(batch);
        }
        out.writeInt(-1);
    }
}
