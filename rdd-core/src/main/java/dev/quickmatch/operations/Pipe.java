package dev.quickmatch.operations;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.config.UsageException;
import dev.quickmatch.executor.RunningTaskContext;
import dev.quickmatch.memory.LocalFolders;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.Function2;
import org.jspecify.annotations.Nullable;

/**
 * Sends each partition through a process, a line for each record, and gives the lines that it prints.
 *
 * @param ownFolder whether the process works in a folder of its own, with links to what the executor's holds
 */
public record Pipe(
        List<String> command, Map<String, String> environment, boolean ownFolder, int bufferBytes, String charset)
        implements Function2<Integer, Iterator<@Nullable Object>, Iterator<String>> {
    public static final int DEFAULT_BUFFER_BYTES = 8192;

    public Pipe {
        command = List.copyOf(command);
        environment = Map.copyOf(environment);
    }

    @Override
    public Iterator<String> call(Integer partition, Iterator<@Nullable Object> records) throws IOException {
        if (command.isEmpty()) {
            throw new UsageException("pipe was given no command.");
        }
        Charset encoding = Charset.forName(charset);
        TaskContext task = requireNonNull(TaskContext.get());
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().putAll(environment);
        if (ownFolder) {
            LocalFolders folder = LocalFolders.of(((RunningTaskContext) task).settings());
            task.addTaskCompletionListener(ended -> folder.close());
            builder.directory(linkedFolder(folder).toFile());
        }
        PipedProcess process = new PipedProcess(builder, records, encoding, Math.max(1, bufferBytes));
        task.addTaskCompletionListener(ended -> process.end());
        return process;
    }

    private static Path linkedFolder(LocalFolders folders) throws IOException {
        Path folder = Files.createDirectory(folders.newPath("pipe"));
        try (Stream<Path> files = Files.list(Path.of("").toAbsolutePath())) {
            for (Path file : files.toList()) {
                Files.createSymbolicLink(folder.resolve(requireNonNull(file.getFileName())), file);
            }
        }
        return folder;
    }
}
