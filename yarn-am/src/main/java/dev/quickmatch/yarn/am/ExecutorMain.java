package dev.quickmatch.yarn.am;

import dev.quickmatch.config.Logging;
import dev.quickmatch.executor.ExecutorOptions;
import dev.quickmatch.executor.ExecutorProcess;
import dev.quickmatch.net.Address;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The process in an executor's container: {@code DRIVER ID CORES JAR...}. */
public final class ExecutorMain {
    private static final int FIRST_JAR = 3;

    private ExecutorMain() {}

    static List<String> arguments(Address driver, String id, int cores, List<String> jars) {
        List<String> arguments = new ArrayList<>(List.of(driver.toString(), id, Integer.toString(cores)));
        arguments.addAll(jars);
        return arguments;
    }

    public static void main(String[] args) throws IOException {
        Logging.configure();
        Path folder = ContainerLayout.workingFolder();
        ExecutorOptions options = new ExecutorOptions(
                Address.parse(args[0]),
                args[1],
                ContainerEnvironment.host(),
                Integer.parseInt(args[2]),
                Arrays.stream(args).skip(FIRST_JAR).map(folder::resolve).toList(),
                folder,
                ContainerEnvironment.localDirs(),
                ContainerEnvironment.logPage());
        System.exit(ExecutorProcess.run(options, ContainerCredentials.logInExecutor()));
    }
}
