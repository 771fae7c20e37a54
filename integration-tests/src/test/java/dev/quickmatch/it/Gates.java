package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.yarn.api.records.ContainerId;

/** A test's side of the gates of {@code jobs.HeldJobs}. Closing opens them all, so that the application ends. */
record Gates(Path folder, Command.Running submitter) implements AutoCloseable {
    /** A process that has come to a gate. A client-mode driver has neither container nor host. */
    record Arrival(long pid, String containerName, String host, String executor) {
        ContainerId container() {
            return ContainerId.fromString(containerName);
        }

        ProcessHandle process() {
            return ProcessHandle.of(pid).orElseThrow();
        }
    }

    void open(String... gates) throws IOException {
        for (String gate : gates) {
            Files.write(folder.resolve(gate + ".open"), new byte[0]);
        }
    }

    /** Waits for the n-th arrival, from 1. */
    Arrival await(String gate, int number) throws Exception {
        Await.until(
                "arrival " + number + " at " + gate,
                () -> arrivals(gate).size() >= number || !submitter.process().isAlive());
        assertThat(arrivals(gate)).as(submitter::stderr).hasSizeGreaterThanOrEqualTo(number);
        return arrivals(gate).get(number - 1);
    }

    List<Arrival> arrivals(String gate) throws IOException {
        return lines(gate).stream()
                .map(line -> line.split(" ", -1))
                .map(fields -> new Arrival(Long.parseLong(fields[0]), fields[1], fields[2], fields[3]))
                .toList();
    }

    List<String> counts() throws IOException {
        return lines("counts");
    }

    private List<String> lines(String name) throws IOException {
        Path file = folder.resolve(name);
        String text = Files.exists(file) ? Files.readString(file) : "";
        return text.substring(0, text.lastIndexOf('\n') + 1).lines().toList();
    }

    @Override
    public void close() throws IOException {
        open("context", "job0", "job1", "end");
    }
}
