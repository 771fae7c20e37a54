package dev.quickmatch.yarn.am;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.config.Values;
import dev.quickmatch.net.Secret;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.security.Credentials;

/** What a NodeManager hands to the process in a container. */
final class ContainerEnvironment {
    private ContainerEnvironment() {}

    static String variable(String name) {
        return requireNonNull(System.getenv(name), () -> name + " is not set: this program runs in a YARN container");
    }

    static String host() {
        return variable("NM_HOST");
    }

    /** The application's scratch folders, one on each disk. YARN removes them when the application ends. */
    static List<Path> localDirs() {
        return Values.list(variable("LOCAL_DIRS")).stream().map(Path::of).toList();
    }

    /** Read from the file rather than through Hadoop's login, which an executor may never need. */
    static Secret secret() throws IOException {
        Path file = Path.of(variable("HADOOP_TOKEN_FILE_LOCATION"));
        Credentials credentials = new Credentials();
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            credentials.readTokenStorageStream(in);
        }
        return new Secret(requireNonNull(credentials.getSecretKey(LaunchContexts.SECRET_ALIAS), "the secret"));
    }
}
