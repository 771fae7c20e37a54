package dev.quickmatch.io;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.base.Sneaky;
import dev.quickmatch.config.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import org.apache.hadoop.fs.FileStatus;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Each file as a pair of its path and its text, which keeps its line ends but not its byte-order mark. */
public record WholeTextInput(String paths, int minSplits, TextOptions options, HadoopSettings settings)
        implements RecordSource {
    private static final int PIECE_BYTES = 128 * 1024;
    private static final long LONGEST_STRING = Integer.MAX_VALUE - 8;

    @Override
    public List<Split> splits(FileSystems fileSystems) throws IOException {
        List<FileStatus> files = InputListing.WHOLE_FILES.list(paths, settings, fileSystems);
        double bytes = files.stream().mapToLong(FileStatus::getLen).sum();
        return FileGroups.of(files, (long) Math.ceil(bytes / (minSplits == 0 ? 1 : minSplits)), settings, fileSystems);
    }

    @Override
    public Iterator<@Nullable Object> open(Split split, TaskIo task) {
        return Iterators.<String, @Nullable Object>map(
                ((Split.WholeFiles) split).uris().iterator(), uri -> {
                    try {
                        InputFile file = InputFile.of(uri, settings, task.fileSystems());
                        return new Tuple2<>(file.name(), read(file, task));
                    } catch (IOException e) {
                        throw Sneaky.rethrow(e);
                    }
                });
    }

    private String read(InputFile file, TaskIo task) throws IOException {
        InputStream in = file.openDecompressed();
        try (in) {
            byte[] first = in.readNBytes(PIECE_BYTES);
            byte[] head = Arrays.copyOf(first, Math.min(first.length, TextEncoding.HEAD_BYTES));
            TextEncoding encoding = TextEncoding.detect(head, file.name(), options, false, task.warnOnce());
            TextDecoder decoder = new TextDecoder(encoding, file.name(), task.warnOnce());
            if (first.length < PIECE_BYTES) {
                return decoder.decode(first, encoding.markBytes(), first.length - encoding.markBytes());
            }
            Queue<byte[]> pieces = new ArrayDeque<>();
            long bytes = 0;
            for (byte[] piece = Arrays.copyOfRange(first, encoding.markBytes(), first.length);
                    piece.length > 0;
                    piece = in.readNBytes(PIECE_BYTES)) {
                task.killCheck().run();
                bytes += piece.length;
                if (bytes > LONGEST_STRING) {
                    throw new UsageException(file.name()
                            + " holds over 2 GiB of text, which no string can. Read it with textFile or binaryFiles.");
                }
                pieces.add(piece);
            }
            return decoder.decode(pieces);
        } catch (IOException e) {
            throw InputFile.unreadable(file.name(), e);
        } catch (OutOfMemoryError e) {
            throw InputFile.tooLarge("The text of " + file.name(), e);
        }
    }
}
