package dev.quickmatch.driver.operations;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.base.Sneaky;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The lines of one process. Two threads wait on its pipes, so that neither pipe can block the other. The records are
 * still pulled on the thread that asks for the lines, since only one thread at a time may touch a task's iterators.
 */
final class PipedProcess implements Iterator<String> {
    private static final ThreadFactory THREADS = new DaemonThreads("pipe");
    private static final int EVENTS_AHEAD = 8;
    private static final int LINES_IN_A_BATCH = 256;

    private sealed interface Event {}

    private record WantsInput() implements Event {}

    private record Printed(List<String> lines) implements Event {}

    /** The process has closed its output, or reading it failed. */
    private record Ended(@Nullable IOException failure) implements Event {}

    private final List<String> command;
    private final Process process;
    private final Iterator<@Nullable Object> records;
    private final int batchChars;
    private final BlockingQueue<Event> events = new ArrayBlockingQueue<>(EVENTS_AHEAD);

    /** Text for the process. Empty text ends its input. */
    private final BlockingQueue<String> input = new ArrayBlockingQueue<>(1);

    private final List<Thread> threads;
    private Iterator<String> lines = Collections.emptyIterator();
    private boolean recordsEnded;
    private boolean outputEnded;
    private boolean exited;

    PipedProcess(ProcessBuilder builder, Iterator<@Nullable Object> records, Charset charset, int batchChars)
            throws IOException {
        this.command = builder.command();
        this.records = records;
        this.batchChars = batchChars;
        process = builder.start();
        threads = List.of(THREADS.newThread(() -> write(charset)), THREADS.newThread(() -> read(charset)));
        threads.forEach(Thread::start);
    }

    @Override
    public boolean hasNext() {
        try {
            while (!lines.hasNext() && !exited) {
                // A process that has closed its output may still be reading.
                Event event = outputEnded ? events.poll(10, TimeUnit.MILLISECONDS) : events.take();
                if (event instanceof WantsInput) {
                    input.put(nextBatch());
                } else if (event instanceof Printed printed) {
                    lines = printed.lines().iterator();
                } else if (event instanceof Ended ended) {
                    if (ended.failure() != null) {
                        throw ended.failure();
                    }
                    outputEnded = true;
                }
                if (outputEnded && (!threads.get(0).isAlive() || !process.isAlive())) {
                    checkExit();
                }
            }
        } catch (InterruptedException | IOException e) {
            throw Sneaky.rethrow(e);
        }
        return lines.hasNext();
    }

    @Override
    public String next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return lines.next();
    }

    /** Ends the process and its children, if they still run. */
    void end() {
        if (process.isAlive()) {
            List<ProcessHandle> children = process.descendants().toList();
            process.toHandle().destroyForcibly();
            children.forEach(ProcessHandle::destroyForcibly);
        }
        threads.forEach(Thread::interrupt);
    }

    private void checkExit() throws InterruptedException {
        int code = process.waitFor();
        exited = true;
        end();
        if (code != 0) {
            throw new IllegalStateException("The command " + command + " of pipe exited with code " + code
                    + ". What it printed on standard error is in the executor's log.");
        }
    }

    private String nextBatch() {
        StringBuilder text = new StringBuilder();
        while (text.length() < batchChars && !recordsEnded) {
            recordsEnded = !records.hasNext();
            if (!recordsEnded) {
                text.append(records.next()).append('\n');
            }
        }
        return text.toString();
    }

    private void write(Charset charset) {
        try (Writer out = new OutputStreamWriter(process.getOutputStream(), charset)) {
            while (true) {
                events.put(new WantsInput());
                String text = input.take();
                if (text.isEmpty()) {
                    return;
                }
                out.write(text);
                out.flush();
            }
        } catch (IOException | InterruptedException e) {
            // The process has stopped reading, as head does, or the task has ended. The exit code decides.
        }
    }

    private void read(Charset charset) {
        try (BufferedReader in = new BufferedReader(new InputStreamReader(process.getInputStream(), charset))) {
            List<String> batch = new ArrayList<>();
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                batch.add(line);
                if (batch.size() == LINES_IN_A_BATCH || !in.ready()) {
                    events.put(new Printed(batch));
                    batch = new ArrayList<>();
                }
            }
            events.put(new Printed(batch));
            events.put(new Ended(null));
        } catch (IOException e) {
            events.clear();
            events.offer(new Ended(e));
        } catch (InterruptedException e) {
            // The task has ended.
        }
    }
}
