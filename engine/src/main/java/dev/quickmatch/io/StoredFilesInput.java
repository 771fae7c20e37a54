package dev.quickmatch.io;

import dev.quickmatch.base.Iterators;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.jspecify.annotations.Nullable;

/**
 * Each file as a {@link StoredFile}, unopened.
 *
 * @param shares the parts into which the files' cost is divided to get a partition's size
 * @param openCostBytes what a file costs beyond its bytes, and the least size of a partition
 */
public record StoredFilesInput(
        String paths, int shares, long openCostBytes, long maxPartitionBytes, HadoopSettings settings)
        implements RecordSource {

    @Override
    public List<Split> splits(FileSystems fileSystems) throws IOException {
        List<FileStatus> files = InputListing.WHOLE_FILES.list(paths, settings, fileSystems);
        long cost =
                files.stream().mapToLong(file -> file.getLen() + openCostBytes).sum();
        return FileGroups.of(
                files, Math.min(maxPartitionBytes, Math.max(openCostBytes, cost / shares)), settings, fileSystems);
    }

    @Override
    public Iterator<@Nullable Object> open(Split split, TaskIo task) {
        return Iterators.<String, @Nullable Object>map(
                ((Split.WholeFiles) split).uris().iterator(), uri -> new StoredFile(uri, settings));
    }
}
