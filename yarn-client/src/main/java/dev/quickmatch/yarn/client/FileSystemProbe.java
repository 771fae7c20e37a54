package dev.quickmatch.yarn.client;

import static java.util.stream.Collectors.joining;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.config.YarnKeys;
import dev.quickmatch.security.Login;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSUtilClient;
import org.apache.hadoop.security.AccessControlException;

/** The first call to a file system. Left alone, Hadoop's client would wait and retry in silence for minutes. */
public final class FileSystemProbe {
    private FileSystemProbe() {}

    /**
     * Makes a call that needs one answer from the file system of {@code path}.
     *
     * @throws IOException only if that answer is that a file is missing or forbidden
     * @throws UsageException if there is no answer, with the addresses that were tried
     */
    public static <T> T with(Path path, Configuration configuration, Settings settings, Callable<T> call)
            throws IOException {
        try {
            return BackgroundCall.within(settings.get(YarnKeys.ANSWER_TIMEOUT), "file-system", call);
        } catch (FileNotFoundException | AccessControlException e) {
            throw e;
        } catch (IOException | IllegalArgumentException e) {
            if (String.valueOf(e.getMessage()).contains("Client cannot authenticate")) {
                Login.requireCredentials();
            }
            URI uri = path.toUri();
            boolean named = uri.getAuthority() != null;
            URI fallback = FileSystem.getDefaultUri(configuration);
            boolean isDefault =
                    !named && (uri.getScheme() == null || uri.getScheme().equals(fallback.getScheme()));
            throw new UsageException(
                    "Cannot reach " + describe(isDefault ? fallback : uri, configuration) + " (" + reason(e)
                            + "). Check that it runs, and "
                            + (isDefault ? "fs.defaultFS in core-site.xml." : "that its address is right."),
                    e);
        }
    }

    /** In a few words, where Hadoop has a paragraph and a link. */
    static String reason(Exception failure) {
        if (failure instanceof UnknownHostException || failure.getCause() instanceof UnknownHostException) {
            return "unknown host";
        }
        return failure instanceof ConnectException ? "connection refused" : Cluster.headline(failure);
    }

    static String format(InetSocketAddress address) {
        return address.getHostString() + ":" + address.getPort();
    }

    private static String describe(URI uri, Configuration configuration) {
        String host = uri.getHost() == null ? "" : uri.getHost();
        String address = uri.getPort() < 0 ? host : host + ":" + uri.getPort();
        if (!"hdfs".equals(uri.getScheme())) {
            return "the file system " + uri.getScheme() + "://" + address;
        }
        Map<String, InetSocketAddress> nameNodes =
                DFSUtilClient.getHaNnRpcAddresses(configuration).getOrDefault(host, Map.of());
        return "HDFS's NameNode at "
                + (nameNodes.isEmpty()
                        ? address
                        : nameNodes.values().stream()
                                .map(FileSystemProbe::format)
                                .collect(joining(" or ")));
    }
}
