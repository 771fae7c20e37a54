package dev.quickmatch.shuffle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.codec.Codecs;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.memory.LocalFolders;
import dev.quickmatch.memory.MemoryBudget;
import dev.quickmatch.memory.TaskResources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A task's surroundings with a budget of a given size. */
final class TestWorkspace implements AutoCloseable {
    final Path root;
    final MemoryBudget budget;
    final Workspace workspace;

    TestWorkspace(long budgetBytes, boolean fastPaths) {
        try {
            root = Files.createTempDirectory("workspace");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        budget = new MemoryBudget(budgetBytes, 1);
        workspace = new Workspace(
                new TaskResources(budget),
                budget.structureLimit(),
                new Codecs(
                        getClass().getClassLoader(),
                        new Settings(Map.of(Keys.FAST_PATHS.key(), String.valueOf(fastPaths)))),
                new LocalFolders(List.of(root)),
                true,
                fastPaths,
                () -> {});
    }

    List<Path> files() {
        try (Stream<Path> all = Files.walk(root)) {
            return all.filter(Files::isRegularFile).toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Also checks that the task gave all its memory back. */
    @Override
    public void close() throws IOException {
        workspace.resources().close();
        workspace.folders().close();
        Files.delete(root);
        assertThat(budget.usedBytes()).isZero();
    }
}
