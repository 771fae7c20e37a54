package dev.quickmatch.driver.coordination;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Failures;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.codec.SegmentedRecord;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StorageKeys;
import dev.quickmatch.config.Values;
import dev.quickmatch.memory.LocalFolders;
import dev.quickmatch.net.Peer;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.storage.Piece;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * What the driver shares with every executor, in pieces: broadcasts and added files. It sends each large piece once.
 * The executors that ask for it form a binary tree, in which each is sent to one that asked earlier. Safe for any
 * thread.
 */
public final class SharedPieces {
    /** The driver sends a smaller value itself, since asking another executor would cost more. */
    private static final int SENT_DIRECTLY_BELOW_BYTES = 32 * 1024;

    interface Slices {
        Piece get(int index) throws IOException;

        default void free() {}
    }

    private record Shared(Slices slices, boolean small, Map<Integer, List<Peer>> askers) {}

    private final Map<Long, Shared> shared = new ConcurrentHashMap<>();
    private final AtomicLong broadcastIds = new AtomicLong();

    /**
     * What broadcasts' pieces may still take of the heap: a sixteenth for all broadcasts together. The rest go to disk.
     */
    private final AtomicLong freeBytes = new AtomicLong(Runtime.getRuntime().maxMemory() / 16);

    private final AtomicLong fileIds = new AtomicLong();
    private final Codecs codecs;
    private final LocalFolders folders;
    private final boolean compress;
    private final int pieceBytes;

    /** Pieces for an executor that is {@code inProcess} are not compressed. */
    public SharedPieces(Settings settings, Codecs codecs, LocalFolders folders, boolean inProcess) {
        this.folders = folders;
        this.codecs = codecs;
        this.compress = settings.get(StorageKeys.BROADCAST_COMPRESS) && !inProcess;
        this.pieceBytes = settings.get(StorageKeys.BROADCAST_PIECE_BYTES);
    }

    /** Returns the broadcast's id. */
    long addBroadcast(@Nullable Object value) {
        long id = broadcastIds.getAndIncrement();
        BroadcastPieces pieces = new BroadcastPieces(codecs.newCompressor(compress), folders, freeBytes);
        try {
            pieces.finish(SegmentedRecord.write(value, codecs, pieceBytes, pieces));
        } catch (OutOfMemoryError e) {
            pieces.free();
            throw Failures.raise(
                    "Broadcast(" + id + "), a "
                            + requireNonNull(value).getClass().getTypeName()
                            + ", cannot be serialised in the driver's heap of "
                            + Values.formatBytes(Runtime.getRuntime().maxMemory())
                            + ". Raise --driver-memory, or join with an RDD instead.",
                    e);
        } catch (Throwable e) {
            pieces.free();
            throw e;
        }
        return add(id, pieces, pieces.plainBytes());
    }

    /** The file must not change. Returns its id, which is negative, unlike a broadcast's. */
    public long addFile(Path file) throws IOException {
        long length = Files.size(file);
        Slices slices = index -> {
            byte[] bytes = new byte[(int) Math.min(pieceBytes, length - (long) index * pieceBytes)];
            try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
                in.seek((long) index * pieceBytes);
                in.readFully(bytes);
            }
            return Piece.of(count(length), bytes, 0, bytes.length, codecs.newCompressor(compress));
        };
        return add(fileIds.decrementAndGet(), slices, length);
    }

    /** Call it when the executors are told to drop their pieces. */
    void forgetHolders(long id) {
        Optional.ofNullable(shared.get(id)).ifPresent(known -> known.askers().clear());
    }

    void remove(long id) {
        Optional.ofNullable(shared.remove(id)).ifPresent(known -> known.slices().free());
    }

    /** {@code asker} is null if it has not registered yet. */
    ToExecutor answer(ToDriver.NeedPiece need, @Nullable Peer asker) {
        Shared known = shared.get(need.shared());
        if (known == null) {
            return new ToExecutor.PieceGone(
                    need.request(), "Broadcast(" + need.shared() + ") was used after it was destroyed");
        }
        if (!known.small() && !need.direct() && asker != null) {
            List<Peer> askers = known.askers().computeIfAbsent(need.index(), absent -> new ArrayList<>());
            synchronized (askers) {
                // An executor that asks again may have others waiting for it, so the driver answers it directly.
                if (!askers.contains(asker) && askers.add(asker) && askers.size() > 1) {
                    return new ToExecutor.PieceThere(need.request(), askers.get(askers.size() / 2 - 1));
                }
            }
        }
        try {
            return new ToExecutor.PieceHere(need.request(), known.slices().get(need.index()));
        } catch (IOException e) {
            String what = need.shared() < 0 ? "an added file" : "Broadcast(" + need.shared() + ")";
            return new ToExecutor.PieceGone(need.request(), "The driver cannot read its copy of " + what + ": " + e);
        }
    }

    private long add(long id, Slices slices, long bytes) {
        shared.put(id, new Shared(slices, bytes < SENT_DIRECTLY_BELOW_BYTES, new ConcurrentHashMap<>()));
        return id;
    }

    private int count(long bytes) {
        return (int) Math.max(1, (bytes + pieceBytes - 1) / pieceBytes);
    }
}
