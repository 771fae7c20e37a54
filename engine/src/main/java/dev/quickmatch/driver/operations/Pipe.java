package dev.quickmatch.driver.operations;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.executor.FilesRoot;
import dev.quickmatch.executor.RunningTaskContext;
import dev.quickmatch.io.Split;
import dev.quickmatch.memory.LocalFolders;
import dev.quickmatch.storage.BlockId;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.api.java.function.Function2;
import org.jspecify.annotations.Nullable;

/**
 * Sends each partition through a process, a line for each record, and gives the lines that it prints.
 *
 * @param ownFolder whether the process works in a folder of its own, with links to what the executor's holds
 * @param source the RDD whose splits may name the file that a partition's records come from
 */
record Pipe(
        List<String> command,
        Map<String, String> environment,
        boolean ownFolder,
        int bufferBytes,
        String charset,
        int source)
        implements Function2<Integer, Iterator<@Nullable Object>, Iterator<String>> {

    /** As Hadoop Streaming names them. */
    private static final List<String> INPUT_FILE_VARIABLES = List.of("mapreduce_map_input_file", "map_input_file");

    Pipe {
        command = List.copyOf(command);
        environment = Map.copyOf(environment);
    }

    @Override
    public Iterator<String> call(Integer partition, Iterator<@Nullable Object> records) throws IOException {
        if (command.isEmpty()) {
            throw new UsageException("pipe was given no command.");
        }
        Charset encoding = Charset.forName(charset);
        RunningTaskContext task = requireNonNull(RunningTaskContext.current());
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().putAll(environment);
        Split split = task.splitOf(new BlockId(source, partition)).orElse(null);
        if ((split instanceof Split.FileRange || split instanceof Split.OfFormat)
                && !split.uris().isEmpty()) {
            String file = new org.apache.hadoop.fs.Path(URI.create(split.uris().get(0))).toString();
            INPUT_FILE_VARIABLES.forEach(name -> builder.environment().put(name, file));
        }
        Path folder = workingFolder(task.settings());
        if (ownFolder) {
            LocalFolders scratch = LocalFolders.of(task.settings());
            task.addTaskCompletionListener(scratch::close);
            folder = linkedFolder(folder, scratch);
        }
        builder.directory(folder.toFile());
        PipedProcess process = new PipedProcess(builder, records, encoding, Math.max(1, bufferBytes));
        task.addTaskCompletionListener(process::end);
        return process;
    }

    /**
     * On a cluster a command finds the application's files in its working folder. The executors of
     * {@code local-cluster} work in the driver's, which stays the command's if there are no such files, or if it names
     * something there.
     */
    private Path workingFolder(Settings settings) throws IOException {
        Path own = Path.of("").toAbsolutePath();
        if (!(settings.get(Keys.MASTER) instanceof Master.LocalCluster)) {
            return own;
        }
        Path files = FilesRoot.get();
        try (Stream<Path> added = Files.list(files)) {
            return added.findAny().isEmpty() || (namesOnlyIn(own, files) && !namesOnlyIn(files, own)) ? own : files;
        }
    }

    private boolean namesOnlyIn(Path folder, Path other) {
        return command.stream()
                .flatMap(argument -> Stream.of(argument.split("\\s+", -1)))
                .filter(word -> !word.startsWith("/") && !word.startsWith(".."))
                .anyMatch(word -> new File(folder.toFile(), word).exists() && !new File(other.toFile(), word).exists());
    }

    private static Path linkedFolder(Path working, LocalFolders folders) throws IOException {
        Path folder = Files.createDirectory(folders.newPath("pipe"));
        try (Stream<Path> files = Files.list(working)) {
            for (Path file : files.toList()) {
                Files.createSymbolicLink(folder.resolve(requireNonNull(file.getFileName())), file);
            }
        }
        return folder;
    }
}
