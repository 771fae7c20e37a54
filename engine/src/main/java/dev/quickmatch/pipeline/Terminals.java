package dev.quickmatch.pipeline;

import dev.quickmatch.base.Failures;
import dev.quickmatch.codec.ChunkWriter;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.io.RecordSink;
import dev.quickmatch.memory.Reservation;
import dev.quickmatch.plan.Op;
import dev.quickmatch.plan.Output;
import dev.quickmatch.shuffle.CombiningTable;
import dev.quickmatch.shuffle.PartitionedWriter;
import dev.quickmatch.shuffle.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes the terminal of each kind of output. Those that call no user function need no copies, and are here. */
final class Terminals {
    private Terminals() {}

    /** What the terminal adds to its chain's signature. */
    static Class<?> signature(Output output) {
        if (output instanceof Output.WriteShuffle write) {
            return (write.combine() != null ? write.combine().mergeValue() : write.partitioner()).getClass();
        } else if (output instanceof Output.Fold fold) {
            return fold.function().getClass();
        }
        return (output instanceof Output.Foreach foreach ? foreach.function() : output).getClass();
    }

    /** False if the terminal has counted, encoded or written each record before it takes the next. */
    static boolean keepsRecords(Output output) {
        return output instanceof Output.WriteShuffle write
                ? write.combine() != null
                : output instanceof Output.Fold || output instanceof Output.Foreach;
    }

    static Terminal of(Output output, ClassCopies.Family family, TaskEnvironment task) throws IOException {
        Workspace workspace = task.workspace();
        if (output instanceof Output.WriteShuffle write) {
            Consumer<PartitionedWriter> publish = writer -> task.publishMapOutput(write.shuffle(), writer);
            Terminal shuffle =
                    family.create(Terminal.class, ShuffleTerminal.class, 0, write.partitioner(), workspace, publish);
            return write.combine() == null ? shuffle : combining(write.combine(), shuffle, family, workspace);
        } else if (output instanceof Output.Fold) {
            return family.create(Terminal.class, FoldTerminal.class, 0, output, workspace.codecs());
        } else if (output instanceof Output.Foreach) {
            return family.create(Terminal.class, ForeachTerminal.class, 0, output);
        } else if (output instanceof Output.Save save) {
            return new Saver(task.openPart(save.sink()), task);
        }
        return output instanceof Output.Count ? new Counter(workspace.codecs()) : new Collector(task);
    }

    /** Combines pairs in part, on their way to another terminal. */
    static Terminal combining(Op.Combine combine, Terminal next, ClassCopies.Family family, Workspace workspace) {
        // Keys first come out in the same order whenever this table is emptied, so it counts as a buffer.
        Reservation memory = workspace.resources().reserveBuffer().borrowing();
        CombiningTable table =
                family.create(CombiningTable.class, FunctionCombiningTable.class, 0, combine, workspace, memory, false);
        return family.create(Terminal.class, CombiningTerminal.class, 0, table, next, combine, workspace);
    }

    /** Hands each record on. */
    record Forwarder(Consumer<@Nullable Object> consumer) implements Terminal {
        @Override
        public void accept(@Nullable Object record) {
            consumer.accept(record);
        }

        @Override
        public List<byte[]> finish() {
            return List.of();
        }
    }

    private static final class Counter implements Terminal {
        private final Codecs codecs;
        private long count;

        Counter(Codecs codecs) {
            this.codecs = codecs;
        }

        @Override
        public void accept(@Nullable Object record) {
            count++;
        }

        @Override
        public List<byte[]> finish() {
            return codecs.encodeOne(count);
        }
    }

    private static final class Collector implements Terminal {
        private final List<byte[]> chunks = new ArrayList<>();
        private final ChunkWriter writer;
        private long bytes;

        Collector(TaskEnvironment task) {
            writer = task.workspace().codecs().newEncoder().newWriter(ChunkWriter.CHUNK_BYTES, chunk -> {
                bytes += chunk.length;
                task.checkResultSize(bytes);
                chunks.add(chunk);
            });
        }

        @Override
        public void accept(@Nullable Object record) {
            writer.write(record);
        }

        @Override
        public List<byte[]> finish() {
            writer.flush();
            return chunks;
        }
    }

    private record Saver(RecordSink.Part part, TaskEnvironment task) implements Terminal {
        @Override
        public void accept(@Nullable Object record) throws IOException {
            part.write(record);
        }

        @Override
        public List<byte[]> finish() throws IOException {
            if (!part.commitIf(task::mayCommit)) {
                throw Failures.taskKilled("the driver did not let it commit");
            }
            return List.of();
        }
    }
}
