package dev.quickmatch.it;

import static java.nio.file.StandardOpenOption.APPEND;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.TaskContext;

/** A file in which tasks and tests note what has happened. Unlike an accumulator, it shows every attempt. */
record Journal(String file) implements Serializable {
    /** The partition is -1 outside a task. */
    record Entry(long pid, int partition) {}

    static Journal in(Path folder) throws IOException {
        return new Journal(Files.createTempFile(folder, "journal", "").toString());
    }

    void note(String event) throws IOException {
        int partition = TaskContext.get() == null ? -1 : TaskContext.getPartitionId();
        Files.writeString(Path.of(file), event + "," + ProcessHandle.current().pid() + "," + partition + "\n", APPEND);
    }

    /** In the order in which they were noted. */
    List<Entry> entries(String event) throws IOException {
        String text = Files.readString(Path.of(file));
        return text.substring(0, text.lastIndexOf('\n') + 1)
                .lines()
                .map(line -> line.split(",", -1))
                .filter(fields -> fields[0].equals(event))
                .map(fields -> new Entry(Long.parseLong(fields[1]), Integer.parseInt(fields[2])))
                .toList();
    }

    List<Integer> partitions(String event) throws IOException {
        return entries(event).stream().map(Entry::partition).toList();
    }

    /** Returns the first entry. */
    Entry await(String event) throws Exception {
        return await(event, 1).get(0);
    }

    List<Entry> await(String event, int times) throws Exception {
        Await.until(
                event + " is noted " + times + " times", () -> entries(event).size() >= times);
        return entries(event);
    }

    /** Notes the event, and holds the task until {@link #resume}. After that it holds none. */
    void pause(String event) throws Exception {
        note(event);
        await("resume");
    }

    void resume() throws IOException {
        note("resume");
    }
}
