package dev.quickmatch.python;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quickmatch.config.PythonKeys;
import dev.quickmatch.config.UsageException;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import py4j.GatewayServer;
import py4j.Protocol;

/** The JVM's half of a Python driver. The launcher runs it as the job's main class. */
public final class PythonDriver {
    private PythonDriver() {}

    /**
     * Takes the script, the entries for its module path, and its arguments, and exits with its code. Without arguments, Python
     * has started this JVM, which then lasts until its standard input ends.
     */
    public static void main(String[] args) throws IOException, InterruptedException {
        String secret = Secrets.generate();
        Transfers transfers = new Transfers(secret);
        GatewayServer gateway = new GatewayServer.GatewayServerBuilder()
                .authToken(secret)
                .javaAddress(Secrets.loopback())
                .javaPort(0)
                .build();
        gateway.getGateway()
                .putObject(Protocol.ENTRY_POINT_OBJECT_ID, new Bridge(transfers, gateway.getGateway()::getObject));
        gateway.start();
        String address = gateway.getListeningPort() + " " + transfers.port() + " " + secret;
        if (args.length > 0) {
            System.exit(run(List.of(args), address));
        }
        Files.writeString(Path.of(System.getenv("QUICKMATCH_GATEWAY_FILE")), address + "\n", UTF_8);
        System.in.transferTo(OutputStream.nullOutputStream());
        System.exit(0);
    }

    private static int run(List<String> args, String address) throws InterruptedException {
        Map<String, String> variables = System.getenv();
        String python = Stream.of(
                        System.getProperty(PythonKeys.DRIVER_PYTHON.key()),
                        System.getProperty(PythonKeys.PYTHON.key()),
                        variables.get("PYSPARK_DRIVER_PYTHON"),
                        variables.get("PYSPARK_PYTHON"))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("python3");
        List<String> command = new ArrayList<>(List.of(python, args.get(0)));
        command.addAll(args.subList(2, args.size()));
        ProcessBuilder builder = new ProcessBuilder(command).inheritIO();
        builder.environment().put("QUICKMATCH_GATEWAY", address);
        builder.environment().put("PYTHONUNBUFFERED", "1");
        builder.environment().put("PYTHONHASHSEED", hashSeed(variables));
        builder.environment()
                .put(
                        "PYTHONPATH",
                        String.join(
                                File.pathSeparator,
                                Stream.of(packages(), args.get(1), variables.getOrDefault("PYTHONPATH", ""))
                                        .filter(entry -> !entry.isEmpty())
                                        .toList()));
        try {
            Process driver = builder.start();
            Runtime.getRuntime().addShutdownHook(new Thread(driver::destroy));
            return driver.waitFor();
        } catch (IOException e) {
            throw new UsageException(
                    "Cannot start " + python + " for the driver. Set PYSPARK_PYTHON or " + PythonKeys.PYTHON.key()
                            + " to Python 3.10 or later.",
                    e);
        }
    }

    /** A random seed would place equal strings in different partitions. */
    static String hashSeed(Map<String, String> variables) {
        String seed = variables.getOrDefault("PYTHONHASHSEED", "");
        return seed.matches("\\d+") ? seed : "0";
    }

    /** The entry of Python's module path that has {@code pyspark}: a folder in this class's jar. */
    static String packages() {
        return Path.of(URI.create(PythonDriver.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toString()))
                .resolve("python")
                .toString();
    }
}
