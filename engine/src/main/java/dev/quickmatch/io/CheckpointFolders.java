package dev.quickmatch.io;

import java.io.IOException;
import java.util.UUID;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes and deletes the folders in which checkpoints lie. */
public final class CheckpointFolders {
    private static final Logger LOG = LoggerFactory.getLogger(CheckpointFolders.class);

    private CheckpointFolders() {}

    /** A new folder under {@code parent}, qualified. */
    public static String make(String parent, HadoopSettings settings, FileSystems fileSystems) throws IOException {
        Path folder = new Path(parent, UUID.randomUUID().toString());
        FileSystem files = fileSystems.of(folder, settings);
        if (!files.mkdirs(folder)) {
            throw new IOException("Cannot make a folder in " + parent + ". Check the path and its permissions.");
        }
        return files.makeQualified(folder).toString();
    }

    /** Only warns if it cannot. */
    public static void delete(String folder, HadoopSettings settings, FileSystems fileSystems) {
        try {
            Path path = new Path(folder);
            fileSystems.of(path, settings).delete(path, true);
        } catch (IOException e) {
            LOG.warn("Could not delete the checkpoint {}: {}", folder, e.toString());
        }
    }
}
