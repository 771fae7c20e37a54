package dev.quickmatch.python;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.config.PythonKeys;
import dev.quickmatch.executor.FilesRoot;
import dev.quickmatch.executor.RunningTaskContext;
import dev.quickmatch.memory.ChunkFile;
import dev.quickmatch.memory.FileSection;
import dev.quickmatch.python.Worker.Kind;
import dev.quickmatch.python.Worker.Message;
import dev.quickmatch.shuffle.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * One task's use of one worker, however many Python functions its stage has. Each is a stream in that worker. The two
 * sides take turns: we ask a stream for a batch, and serve its requests until that comes. Serving one may ask another stream
 * for a batch, so the calls nest. Only for the task's thread.
 */
final class PythonTask {
    private static final Map<RunningTaskContext, PythonTask> RUNNING = new ConcurrentHashMap<>();
    private static final byte[] NOTHING = {};

    private final RunningTaskContext context;
    private final Workspace workspace;
    private final Worker worker;
    private final List<Stream> streams = new ArrayList<>();
    private final List<FileSection> spills = new ArrayList<>();
    private @Nullable ChunkFile spillFile;

    /** Calls that have not returned. If one throws, the worker is in the middle of it for good. */
    private int unanswered;

    private boolean ended;

    private PythonTask(RunningTaskContext context, Worker worker) {
        this.context = context;
        this.workspace = context.workspace();
        this.worker = worker;
    }

    static PythonTask of(RunningTaskContext context, WorkerDaemon.Setup setup) {
        PythonTask task = RUNNING.get(context);
        if (task == null) {
            task = new PythonTask(context, WorkerDaemon.of(setup).borrow());
            RUNNING.put(context, task);
            task.start();
        }
        return task;
    }

    private void start() {
        context.addTaskCompletionListener(this::end);
        context.addTaskInterruptListener(reason -> kill());
        worker.send(Kind.TASK, 0, 0, Batches.pickle(new Object[] {
            context.stageId(),
            context.partitionId(),
            context.attemptNumber(),
            context.taskAttemptId(),
            context.cpus(),
            context.localProperties(),
            FilesRoot.get().toString(),
            PythonKeys.workerBytes(context.settings())
        }));
    }

    Iterator<Object> open(PythonFunction function, int partition, List<Iterator<@Nullable Object>> inputs) {
        Stream stream = new Stream(streams.size(), function, partition, inputs);
        streams.add(stream);
        return stream;
    }

    private synchronized void kill() {
        if (!ended) {
            worker.kill();
        }
    }

    private void end() {
        RUNNING.remove(context);
        try {
            if (unanswered == 0 && !context.isFailed()) {
                streams.forEach(Stream::close);
                worker.send(Kind.IDLE, 0, 0, NOTHING);
            }
        } finally {
            synchronized (this) {
                ended = true;
            }
            worker.release(
                    unanswered == 0 && !context.isFailed() && context.settings().get(PythonKeys.REUSE_WORKERS));
            if (spillFile != null) {
                spillFile.delete();
            }
        }
    }

    /** Spills go through the engine's files, which are counted, checked and perhaps encrypted. */
    private int store(byte[] batch) throws IOException {
        if (spillFile == null) {
            spillFile = workspace.folders().newChunkFile("python");
        }
        spillFile.add(0, batch);
        spills.add(spillFile.endSection());
        workspace.resources().noteSpill(batch.length);
        return spills.size() - 1;
    }

    private final class Stream implements Iterator<Object> {
        private final int id;
        private final PythonFunction function;
        private final int partition;
        private final List<Iterator<@Nullable Object>> inputs;
        private boolean started;
        private boolean finished;
        private @Nullable Object batch;

        Stream(int id, PythonFunction function, int partition, List<Iterator<@Nullable Object>> inputs) {
            this.id = id;
            this.function = function;
            this.partition = partition;
            this.inputs = inputs;
        }

        @Override
        public boolean hasNext() {
            if (batch == null && !finished) {
                call(Kind.NEXT, started ? NOTHING : function.command());
            }
            return batch != null;
        }

        @Override
        public Object next() {
            if (!hasNext()) {
                throw new NoSuchElementException();
            }
            Object next = requireNonNull(batch);
            batch = null;
            return next;
        }

        /** A stream that was not read to its end may have accumulator updates too. */
        void close() {
            if (started && !finished) {
                call(Kind.CLOSE, NOTHING);
            }
        }

        private void call(Kind request, byte[] bytes) {
            started = true;
            unanswered++;
            try {
                worker.send(request, id, partition, bytes);
                for (boolean answered = false; !answered; ) {
                    answered = handle(worker.receive());
                }
            } catch (IOException e) {
                throw Sneaky.rethrow(e);
            } catch (PythonException e) {
                context.killTaskIfInterrupted();
                throw e;
            }
            unanswered--;
        }

        /** Returns whether the message is the answer, and not a request. */
        private boolean handle(Message message) throws IOException {
            int number = message.number();
            switch (message.kind()) {
                case BATCH -> batch = function.isKeyed() ? new Tuple2<>(number, message.bytes()) : message.bytes();
                case END -> {
                    finished = true;
                    if (message.bytes().length > 0) {
                        context.registerAccumulator(new AccumulatorUpdates(
                                function.accumulator(), new ArrayList<>(List.of(message.bytes()))));
                    }
                }
                case ERROR -> throw new PythonException(new String(message.bytes(), UTF_8));
                case PULL ->
                    reply(
                            0,
                            inputs.get(number).hasNext()
                                    ? (byte[]) requireNonNull(inputs.get(number).next())
                                    : NOTHING);
                case BROADCAST -> reply(0, function.broadcasts().get(number).value());
                case STORE -> reply(store(message.bytes()), NOTHING);
                case LOAD -> reply(0, spills.get(number).entry(0).region().read());
                case REORDERED -> {
                    workspace.resources().markOrderUnrepeatable();
                    reply(0, NOTHING);
                }
                default -> throw new IllegalStateException("A worker sent " + message.kind());
            }
            return message.kind() == Kind.BATCH || message.kind() == Kind.END;
        }

        private void reply(int number, byte[] bytes) {
            worker.send(Kind.REPLY, id, number, bytes);
        }
    }
}
