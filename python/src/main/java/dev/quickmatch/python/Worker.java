package dev.quickmatch.python;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.util.Optional;

/** The connection to one Python process. A message is its kind's ordinal, a stream, a number, a length and bytes. */
final class Worker {
    private static final int BUFFER_BYTES = 16 * 1024;
    private static final Kind[] KINDS = Kind.values();

    /** {@code pyspark/_worker/channel.py} has the same, in this order, and says what each means. */
    enum Kind {
        TASK,
        IDLE,
        NEXT,
        CLOSE,
        REPLY,
        BATCH,
        END,
        ERROR,
        PULL,
        BROADCAST,
        STORE,
        LOAD,
        REORDERED
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    record Message(Kind kind, int number, byte[] bytes) {}

    private final WorkerDaemon daemon;
    private final Socket socket;
    private final DataInputStream in;
    private final DataOutputStream out;
    private final int pid;
    private final Optional<ProcessHandle> process;
    private volatile boolean killed;

    Worker(WorkerDaemon daemon, int port, String secret) throws IOException {
        this.daemon = daemon;
        socket = new Socket(Secrets.loopback(), port);
        socket.setTcpNoDelay(true);
        in = new DataInputStream(new BufferedInputStream(socket.getInputStream(), BUFFER_BYTES));
        out = new DataOutputStream(new BufferedOutputStream(socket.getOutputStream(), BUFFER_BYTES));
        out.write(secret.getBytes(US_ASCII));
        out.flush();
        pid = in.readInt();
        process = ProcessHandle.of(pid);
    }

    @SuppressWarnings("EnumOrdinal") // Both ends ship in one jar.
    void send(Kind kind, int stream, int number, byte[] bytes) {
        try {
            out.writeByte(kind.ordinal());
            out.writeInt(stream);
            out.writeInt(number);
            out.writeInt(bytes.length);
            out.write(bytes);
            // The first request follows at once.
            if (kind != Kind.TASK) {
                out.flush();
            }
        } catch (IOException e) {
            throw daemon.explainLoss(pid);
        }
    }

    Message receive() {
        try {
            Kind kind = KINDS[in.readByte()];
            in.skipNBytes(Integer.BYTES);
            int number = in.readInt();
            byte[] bytes = new byte[in.readInt()];
            in.readFully(bytes);
            return new Message(kind, number, bytes);
        } catch (IOException e) {
            throw daemon.explainLoss(pid);
        }
    }

    boolean isAlive() {
        return !killed && !daemon.hasEnded(pid);
    }

    void release(boolean reusable) {
        if (reusable && !killed) {
            daemon.giveBack(this);
        } else {
            kill();
        }
    }

    /** With whatever it has started. Safe for any thread. */
    void kill() {
        killed = true;
        process.ifPresent(handle -> {
            var started = handle.descendants().toList();
            handle.destroyForcibly();
            started.forEach(ProcessHandle::destroyForcibly);
        });
        try {
            socket.close();
        } catch (IOException e) {
            // The process has gone, which is what counts.
        }
    }
}
