package dev.quickmatch.io;

import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;

/** Where the bytes of one file are. */
final class FileBlocks {

    private final BlockLocation[] blocks;

    private FileBlocks(BlockLocation[] blocks) {
        this.blocks = blocks;
    }

    static FileBlocks of(FileStatus file, FileSystem files) throws IOException {
        if ("file".equals(file.getPath().toUri().getScheme())) {
            return new FileBlocks(new BlockLocation[0]);
        }
        BlockLocation[] blocks = file instanceof LocatedFileStatus located
                ? located.getBlockLocations()
                : files.getFileBlockLocations(file, 0, file.getLen());
        // Object stores say that every file is on localhost. HDFS names its DataNodes by address, even there.
        boolean madeUp = blocks.length > 0
                && Arrays.stream(blocks[0].getNames()).anyMatch(name -> name.startsWith("localhost:"));
        return new FileBlocks(madeUp ? new BlockLocation[0] : blocks);
    }

    /** The hosts that hold at least half as much of the range as the one that holds most. */
    List<String> bestHosts(long start, long length) throws IOException {
        int found = Arrays.binarySearch(
                blocks, new BlockLocation(null, null, start, 0), Comparator.comparingLong(BlockLocation::getOffset));
        Map<String, Long> bytesByHost = new LinkedHashMap<>();
        for (int i = found >= 0 ? found : Math.max(0, -found - 2);
                i < blocks.length && blocks[i].getOffset() < start + length;
                i++) {
            long overlap = Math.min(start + length, blocks[i].getOffset() + blocks[i].getLength())
                    - Math.max(start, blocks[i].getOffset());
            for (String host : blocks[i].getHosts()) {
                bytesByHost.merge(host, overlap, Long::sum);
            }
        }
        long most = bytesByHost.values().stream().max(Long::compare).orElse(0L);
        bytesByHost.values().removeIf(bytes -> 2 * bytes < most);
        return List.copyOf(bytesByHost.keySet());
    }
}
