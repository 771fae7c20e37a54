package dev.quickmatch.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.hadoop.mapred.FileAlreadyExistsException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.VoidFunction;
import org.junit.jupiter.api.Test;

/** A save's folder appears whole, or not at all. */
class PublishingTest extends WithContext {
    private void saveAfter(VoidFunction<File> step) {
        File output = new File(path("output"));
        sc.parallelize(List.of(1, 2, 3), 3)
                .map(n -> {
                    if (n == 3) {
                        step.call(output);
                    }
                    return n;
                })
                .saveAsTextFile(output.toString());
    }

    @Test
    void theFolderDoesNotExistUntilItIsWhole() throws IOException {
        saveAfter(output -> assertThat(output).doesNotExist());

        assertThat(namesIn(".")).containsExactly("output");
        assertThat(namesIn("output")).containsExactly("_SUCCESS", "part-00000", "part-00001", "part-00002");
    }

    @Test
    void aDraftThatWasLeftBehindIsNotReadThroughAGlob() throws IOException {
        TemporaryOutputFolder left = new TemporaryOutputFolder(
                new org.apache.hadoop.fs.Path(folder.resolve("output").toUri()),
                new OldApiOutput(),
                sc.hadoopConfiguration());
        Files.writeString(Files.createDirectories(Path.of(left.path().toUri())).resolve("part-00000"), "stale");

        saveAfter(output -> {});

        assertThat(sc.textFile(path("*/*")).collect()).containsExactly("1", "2", "3");
    }

    @Test
    void ofTwoSavesIntoOneFolderTheSlowerFailsAndChangesNothing() throws Exception {
        String started = path("started");
        JavaRDD<String> rival = sc.parallelize(List.of("rival"), 1);
        CompletableFuture<Void> slower = CompletableFuture.runAsync(() -> saveAfter(output -> {
            Files.createFile(Path.of(started));
            while (!output.exists()) {
                Thread.sleep(1);
            }
        }));
        while (!Files.exists(Path.of(started)) && !slower.isDone()) {
            Thread.sleep(1);
        }

        rival.saveAsTextFile(path("output"));

        assertThatThrownBy(slower::join)
                .hasCauseInstanceOf(FileAlreadyExistsException.class)
                .hasMessageContaining("another job");
        assertThat(sc.textFile(path("output")).collect()).containsExactly("rival");
        assertThat(namesIn(".")).containsExactly("output", "started");
    }

    @Test
    void filesThatTasksPutIntoTheFolderStayBesideTheParts() throws IOException {
        saveAfter(output ->
                Files.createFile(Files.createDirectory(output.toPath()).resolve("extra")));

        assertThat(namesIn(".")).containsExactly("output");
        assertThat(namesIn("output")).containsExactly("_SUCCESS", "extra", "part-00000", "part-00001", "part-00002");
    }

    @Test
    void aPartThatVanishesAfterItsCommitFailsTheSave() throws IOException {
        restartWith("spark.master", "local[1]");

        assertThatThrownBy(() -> saveAfter(output -> {
                    try (Stream<Path> all = Files.walk(output.toPath().getParent())) {
                        Files.delete(all.filter(file -> file.endsWith("part-00000"))
                                .findFirst()
                                .orElseThrow());
                    }
                }))
                .hasMessageContaining("Only 2 of the 3 part files");

        assertThat(namesIn(".")).isEmpty();
    }

    @Test
    void anAttemptThatCommitsIntoItsSuccessorIsLeftOut() throws IOException {
        restartWith("spark.master", "local[1]");

        saveAfter(output -> {
            try (Stream<Path> all = Files.walk(output.toPath().getParent())) {
                Path committed = all.filter(file -> file.endsWith("part-00000"))
                        .findFirst()
                        .orElseThrow();
                String attempt = committed.getParent().getFileName().toString().replace("task", "attempt") + "_0";
                Files.copy(
                        committed,
                        Files.createDirectory(committed.resolveSibling(attempt)).resolve("part-00000"));
            }
        });

        assertThat(namesIn("output")).containsExactly("_SUCCESS", "part-00000", "part-00001", "part-00002");
    }
}
