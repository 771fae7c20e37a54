package dev.quickmatch.standalone;

import dev.quickmatch.config.JvmOptions;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Values;
import dev.quickmatch.executor.ExecutorOptions;
import dev.quickmatch.executor.ExecutorProcess;
import dev.quickmatch.memory.LocalFolders;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Secret;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;

/**
 * An executor's process, which works in the folder for the application's files. The secret comes on standard input,
 * where no other user can see it.
 */
public final class StandaloneExecutor {
    private static final int FIXED_ARGUMENTS = 6;

    private StandaloneExecutor() {}

    /** What {@link #main} and its script take. */
    static List<String> arguments(
            Path properties, Address driver, Child child, String host, String logUrl, List<Path> scratch) {
        return Stream.concat(
                        Stream.of(properties, driver, child.number(), host, child.cores(), logUrl), scratch.stream())
                .map(Object::toString)
                .toList();
    }

    public static void main(String[] args) throws IOException {
        setSecretProperties(Path.of(args[0]));
        List<Path> scratch =
                Arrays.stream(args).skip(FIXED_ARGUMENTS).map(Path::of).toList();
        Runnable cleanUp = () -> scratch.forEach(LocalFolders::deleteTree);
        WorkerWatch.whenWorkerDies(() -> {
            cleanUp.run();
            Runtime.getRuntime().halt(1);
        });
        ExecutorOptions options = new ExecutorOptions(
                Address.parse(args[1]),
                args[2],
                args[3],
                Integer.parseInt(args[4]),
                List.of(),
                Path.of("").toAbsolutePath(),
                scratch,
                args[5]);
        int exitCode = ExecutorProcess.run(options, new Secret(System.in.readNBytes(Secret.BYTES)));
        // The driver may hear of a worker's death, and hang up, before this process notices.
        cleanUp.run();
        System.exit(exitCode);
    }

    /** The script has kept them off the command line. */
    private static void setSecretProperties(Path file) throws IOException {
        Properties settings = new Properties();
        try (Reader in = Files.newBufferedReader(file)) {
            settings.load(in);
        }
        JvmOptions.secretProperties(Values.words(settings.getProperty(Keys.DRIVER_JAVA_OPTIONS.key(), "")))
                .forEach(System::setProperty);
    }
}
