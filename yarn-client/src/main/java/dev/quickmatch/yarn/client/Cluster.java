package dev.quickmatch.yarn.client;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.config.YarnKeys;
import dev.quickmatch.security.Login;
import dev.quickmatch.yarn.am.ClusterConfiguration;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.apache.hadoop.yarn.conf.HAUtil;
import org.apache.hadoop.yarn.conf.YarnConfiguration;

/**
 * A cluster that was found, whose ResourceManager has answered, and on which we can run what the settings ask for.
 *
 * @param localAddress this machine's address on the route to the ResourceManager
 */
record Cluster(Configuration configuration, List<Path> confFolders, String localAddress) {
    static final List<String> CONF_VARIABLES = List.of("HADOOP_CONF_DIR", "YARN_CONF_DIR");
    private static final int CONNECT_TIMEOUT_MILLIS = 4000;

    /** Throws {@link UsageException} if there is no such cluster, or it wants a login that we lack. */
    static Cluster find(Settings settings, Map<String, String> environment) throws IOException {
        List<Path> folders = confFolders(environment);
        Configuration configuration = ClusterConfiguration.load(settings);
        Login.establish(settings, configuration);
        Login.requireCredentials();
        return new Cluster(configuration, folders, reach(configuration, folders));
    }

    /** On whose behalf applications are submitted. */
    static String user() throws IOException {
        return UserGroupInformation.getCurrentUser().getShortUserName();
    }

    /** It connects at its first call, which belongs in {@link #firstCall}. */
    YarnClient newClient() {
        YarnClient yarn = YarnClient.createYarnClient();
        yarn.init(configuration);
        yarn.start();
        return yarn;
    }

    /** Throws {@link UsageException} if the ResourceManager refuses, is silent, or is only a standby. */
    <T> T firstCall(Settings settings, Callable<T> call) {
        try {
            return BackgroundCall.within(settings.get(YarnKeys.ANSWER_TIMEOUT), "resource-manager", call);
        } catch (SocketTimeoutException e) {
            throw unreachable(resourceManagers() + " (" + e.getMessage() + ")", confFolders);
        } catch (IOException e) {
            throw new UsageException("YARN's ResourceManager at " + resourceManagers() + " says: " + headline(e), e);
        }
    }

    Staging openStaging(Settings settings) throws IOException {
        return Staging.open(settings, configuration, user(), resourceManagers());
    }

    /** Their addresses, for people. */
    String resourceManagers() {
        return resourceManagers(configuration).stream()
                .map(FileSystemProbe::format)
                .collect(joining(" or "));
    }

    /** The first line of an exception's message; Hadoop appends the server's stack trace. */
    static String headline(Exception failure) {
        String message = failure.getMessage();
        return message == null
                ? failure.toString()
                : message.lines().findFirst().orElse(failure.toString());
    }

    private static List<Path> confFolders(Map<String, String> environment) {
        List<Path> folders = new ArrayList<>();
        for (String variable : CONF_VARIABLES) {
            String value = environment.getOrDefault(variable, "");
            if (value.isEmpty()) {
                continue;
            }
            if (!Files.isDirectory(Path.of(value))) {
                throw new UsageException(variable + " is " + value + ", which is not a folder.");
            }
            folders.add(Path.of(value));
        }
        if (folders.isEmpty()) {
            throw new UsageException(
                    "To run on YARN, set HADOOP_CONF_DIR or YARN_CONF_DIR to the folder that holds "
                            + "the cluster's core-site.xml and yarn-site.xml. Without a cluster, try a checkout's bin/mini-cluster.");
        }
        return folders;
    }

    /** A bare connection first, because YARN's client retries in silence for a quarter of an hour. */
    private static String reach(Configuration configuration, List<Path> folders) {
        List<String> tried = new ArrayList<>();
        for (InetSocketAddress address : resourceManagers(configuration)) {
            try (Socket socket = NetUtils.getDefaultSocketFactory(configuration).createSocket()) {
                socket.connect(address, CONNECT_TIMEOUT_MILLIS);
                return requireNonNull(socket.getLocalAddress()).getHostAddress();
            } catch (IOException e) {
                tried.add(FileSystemProbe.format(address) + " (" + FileSystemProbe.reason(e) + ")");
            }
        }
        throw unreachable(String.join(" or ", tried), folders);
    }

    private static UsageException unreachable(String tried, List<Path> folders) {
        return new UsageException("Cannot reach YARN's ResourceManager at " + tried + ". Check that it runs, and "
                + YarnConfiguration.RM_ADDRESS + " in " + folders.get(0) + ".");
    }

    private static List<InetSocketAddress> resourceManagers(Configuration configuration) {
        if (!HAUtil.isHAEnabled(configuration)) {
            return List.of(resourceManager(configuration));
        }
        List<InetSocketAddress> addresses = new ArrayList<>();
        for (String id : HAUtil.getRMHAIds(configuration)) {
            Configuration one = new YarnConfiguration(configuration);
            one.set(YarnConfiguration.RM_HA_ID, id);
            addresses.add(resourceManager(one));
        }
        return addresses;
    }

    private static InetSocketAddress resourceManager(Configuration configuration) {
        return configuration.getSocketAddr(
                YarnConfiguration.RM_ADDRESS, YarnConfiguration.DEFAULT_RM_ADDRESS, YarnConfiguration.DEFAULT_RM_PORT);
    }
}
