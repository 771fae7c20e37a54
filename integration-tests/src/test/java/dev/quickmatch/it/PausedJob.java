package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** {@code jobs.CountWordsOnHosts} on a {@link DaemonCluster}, held in its shuffle. Its log stays beside the daemons'. */
final class PausedJob implements AutoCloseable {
    static final int BLOCKS = 60;
    static final int EXECUTORS = 3;

    private static final int BLOCK_BYTES = 1 << 20;

    /** Lines of 16 bytes fill the blocks exactly, and every word is equally frequent. */
    private static final List<String> WORDS =
            IntStream.range(0, 1024).mapToObj("word%011d"::formatted).toList();

    private static final int REPEATS = BLOCKS * BLOCK_BYTES / 16 / WORDS.size();

    private final DaemonCluster cluster;
    private final Path marks;
    private final Command.Running process;

    /** Returns when each executor has a reduce task that waits. */
    PausedJob(DaemonCluster cluster, String master, Object... options) throws Exception {
        this.cluster = cluster;
        Path input =
                Files.write(cluster.folder.resolve("words"), Collections.nCopies(REPEATS, String.join("\n", WORDS)));
        cluster.hdfs("-Ddfs.blocksize=" + BLOCK_BYTES, "-put", input, "words");
        marks = Files.createDirectory(cluster.folder.resolve("marks"));
        Stream<Object> always = Stream.of("--num-executors", EXECUTORS, "--conf", "spark.log.level=INFO");
        process = cluster.submit(
                        master,
                        "CountWordsOnHosts",
                        Stream.concat(always, Stream.of(options)).toArray())
                .with("words", "counts", marks)
                .start();
        awaitReducers(EXECUTORS);
    }

    void awaitReducers(int count) throws Exception {
        Await.until(count + " reduce tasks have begun", () -> {
            assertThat(process.process().isAlive()).as(this::log).isTrue();
            return marks("reduce-").size() >= count;
        });
    }

    /** The names of the files that tasks have left, which match the pattern from their start. */
    List<String> marks(String pattern) throws IOException {
        try (Stream<Path> files = Files.list(marks)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.matches(pattern + ".*"))
                    .toList();
        }
    }

    String log() {
        return process.stderr();
    }

    /** Lets the job go on, and checks its output. */
    void finish() throws IOException {
        Files.createFile(marks.resolve("go"));
        Command.Result result = process.await();
        assertThat(result.exitCode()).as("%s", result).isZero();
        assertThat(cluster.hdfs("-cat", "counts/_SUCCESS", "counts/part-*").lines())
                .containsExactlyInAnyOrderElementsOf(
                        WORDS.stream().map(word -> word + " " + REPEATS).toList());
    }

    @Override
    public void close() throws IOException {
        Files.writeString(cluster.folder.resolve("job.log"), log());
        process.close();
    }
}
