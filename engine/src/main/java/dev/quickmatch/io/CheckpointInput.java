package dev.quickmatch.io;

import dev.quickmatch.codec.PortableSerial;
import dev.quickmatch.io.CheckpointFile.Label;
import java.io.DataInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Reads what {@link CheckpointOutput} wrote: one split for each partition, in order. */
public record CheckpointInput(String folder, HadoopSettings settings) implements RecordSource {

    @Override
    public List<Split> splits(FileSystems fileSystems) throws IOException {
        FileSystem files = fileSystems.of(new Path(folder), settings);
        Path root = files.makeQualified(new Path(folder));
        Label manifest = manifest(files, root);
        Map<String, FileStatus> parts = new HashMap<>();
        for (FileStatus part : InputListing.children(root, files)) {
            parts.put(part.getPath().getName(), part);
        }
        List<Split> splits = new ArrayList<>();
        for (int partition = 0; partition < manifest.number(); partition++) {
            FileStatus part = parts.get(PartFiles.name(partition));
            if (part == null) {
                throw CheckpointFile.damaged(new Path(root, PartFiles.name(partition)), "it is missing");
            }
            splits.add(new Split.CheckpointPart(
                    part.getPath().toUri().toString(),
                    manifest.checkpoint(),
                    partition,
                    FileBlocks.of(part, files).bestHosts(0, part.getLen())));
        }
        return splits;
    }

    private static Label manifest(FileSystem files, Path root) throws IOException {
        Path file = new Path(root, CheckpointFile.MANIFEST);
        if (!files.exists(root)) {
            throw new IllegalArgumentException("The checkpoint " + root + " does not exist.");
        } else if (!files.exists(file)) {
            throw new FileNotFoundException(root + " is not a finished checkpoint of Quickmatch's: it has no "
                    + file.getName() + ". To take records from Spark, use an object file.");
        }
        try (DataInputStream in = files.open(file)) {
            return CheckpointFile.readHeader(in, file);
        }
    }

    @Override
    public Iterator<@Nullable Object> open(Split split, TaskIo task) throws IOException {
        Split.CheckpointPart part = (Split.CheckpointPart) split;
        Path file = new Path(URI.create(part.uri()));
        DataInputStream in = task.fileSystems().of(file, settings).open(file);
        OpenSplit open = new OpenSplit(in, task);
        if (!CheckpointFile.readHeader(in, file).equals(new Label(part.checkpoint(), part.partition()))) {
            throw CheckpointFile.damaged(file, "it holds another partition, or one of another checkpoint");
        }
        return open.batches(new OpenSplit.Cursor<Object[]>() {
            private long records;

            @Override
            public Optional<Object[]> next() throws IOException {
                byte[] frame = CheckpointFile.readFrame(in, file);
                if (frame.length > 0) {
                    Object[] batch = (Object[]) PortableSerial.read(frame, frame.length, task.codecs());
                    records += batch.length;
                    return Optional.of(batch);
                }
                if (CheckpointFile.readLabel(in, file).number() != records || in.read() >= 0) {
                    throw CheckpointFile.damaged(file, "it holds more or less than was written");
                }
                return Optional.empty();
            }
        });
    }
}
