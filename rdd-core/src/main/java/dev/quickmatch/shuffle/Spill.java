package dev.quickmatch.shuffle;

import dev.quickmatch.codec.ChunkCompressor;
import dev.quickmatch.memory.FileRegion;
import dev.quickmatch.memory.LocalFolders;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Chunks that went to the end of a file together, in the order of their partitions. Its index is all that stays in
 * memory, and a wide shuffle has a chunk for each map and reducer, so it is flat: 16 bytes for a chunk.
 */
final class Spill {
    private final Path file;
    private final int[] partitions;
    private final int[] checksums;

    /** Chunk i is from {@code offsets[i]} up to {@code offsets[i + 1]}. */
    private final long[] offsets;

    private Spill(Path file, int chunks) {
        this.file = file;
        this.partitions = new int[chunks];
        this.checksums = new int[chunks];
        this.offsets = new long[chunks + 1];
    }

    /** Moves chunks, given in rising partitions, to the file. If this throws, they are all still in memory. */
    static Spill append(Path file, Map<Integer, List<Chunk>> byPartition, ChunkCompressor compressor)
            throws IOException {
        List<Chunk> chunks = byPartition.values().stream().flatMap(List::stream).toList();
        Spill spill = new Spill(file, chunks.size());
        spill.offsets[0] = file.toFile().length();
        try (OutputStream out = new BufferedOutputStream(new FileOutputStream(file.toFile(), true), 1 << 16)) {
            int index = 0;
            for (Map.Entry<Integer, List<Chunk>> partition : byPartition.entrySet()) {
                for (Chunk chunk : partition.getValue()) {
                    byte[] stored = compressor.shrink(chunk.load());
                    out.write(stored);
                    spill.partitions[index] = partition.getKey();
                    spill.checksums[index] = FileRegion.checksumOf(stored);
                    spill.offsets[index + 1] = spill.offsets[index] + stored.length;
                    index++;
                }
            }
        } catch (IOException e) {
            throw LocalFolders.cannotWrite(file, e);
        }
        for (int index = 0; index < chunks.size(); index++) {
            chunks.get(index).movedTo(spill.place(index));
        }
        return spill;
    }

    void addChunksOf(int partition, List<Chunk> chunks) {
        int index = Arrays.binarySearch(partitions, partition);
        while (index > 0 && partitions[index - 1] == partition) {
            index--;
        }
        for (; index >= 0 && index < partitions.length && partitions[index] == partition; index++) {
            chunks.add(new Chunk(place(index)));
        }
    }

    private FileRegion place(int index) {
        return new FileRegion(file, offsets[index], (int) (offsets[index + 1] - offsets[index]), checksums[index]);
    }
}
