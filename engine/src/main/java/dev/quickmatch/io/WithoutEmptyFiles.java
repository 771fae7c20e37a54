package dev.quickmatch.io;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The same records, with no partition for a file of no bytes. */
public record WithoutEmptyFiles(RecordSource source) implements RecordSource {
    @Override
    public List<Split> splits(FileSystems fileSystems) throws IOException {
        return source.splits(fileSystems).stream()
                .filter(split -> !split.isEmptyFile())
                .toList();
    }

    @Override
    public Iterator<@Nullable Object> open(Split split, TaskIo task) throws IOException {
        return source.open(split, task);
    }
}
