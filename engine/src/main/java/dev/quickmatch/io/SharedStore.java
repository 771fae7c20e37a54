package dev.quickmatch.io;

import dev.quickmatch.net.Secret;
import java.io.IOException;
import java.util.UUID;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where an application keeps data that outlives its executors. Each file is written once, under a name of its own, and
 * is read only after the driver has heard that it is whole. So the file system need not rename.
 *
 * @param blockFolder for {@code OFF_HEAP} partitions; null if they stay in their executors
 * @param fallbackFolder for hand-overs; null if they go to other executors
 * @param key null unless the files are encrypted
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record SharedStore(
        @Nullable String blockFolder, @Nullable String fallbackFolder, HadoopSettings settings, byte @Nullable [] key) {

    /** A new file in one of the two folders, whose name begins with the prefix. */
    public SharedChunkFile.Writer create(String folder, String prefix, FileSystems fileSystems) throws IOException {
        Path parent = new Path(folder);
        FileSystem files = fileSystems.unchecked(parent, settings);
        // Creating the file would make the folder too, where only this machine could see it and anyone could read it.
        if (!files.exists(parent)) {
            throw new IOException("the application's folder " + folder
                    + " is not there. It must be on a file system that the driver and all executors share");
        }
        return new SharedChunkFile.Writer(files, new Path(parent, prefix + "-" + UUID.randomUUID()), secret());
    }

    public SharedChunkFile.Reader open(String file, FileSystems fileSystems) throws IOException {
        Path path = new Path(file);
        return new SharedChunkFile.Reader(fileSystems.unchecked(path, settings), path, secret());
    }

    private @Nullable Secret secret() {
        return key == null ? null : new Secret(key);
    }
}
