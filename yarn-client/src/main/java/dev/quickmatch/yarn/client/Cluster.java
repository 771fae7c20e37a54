package dev.quickmatch.yarn.client;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.yarn.am.ClusterConfiguration;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonConfigurationKeysPublic;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.yarn.conf.HAUtil;
import org.apache.hadoop.yarn.conf.YarnConfiguration;

/**
 * A cluster that was found, whose ResourceManager has answered, and on which we can run what the settings ask for.
 *
 * @param localAddress this machine's address on the route to the ResourceManager
 */
record Cluster(Configuration configuration, List<Path> confFolders, String localAddress) {
    private static final List<String> CONF_VARIABLES = List.of("HADOOP_CONF_DIR", "YARN_CONF_DIR");
    private static final int CONNECT_TIMEOUT_MILLIS = 4000;

    private static final String NO_KERBEROS = "Quickmatch does not support Kerberos yet.";
    private static final String NO_ARCHIVES = "Quickmatch does not unpack archives yet; ship their files with --files.";

    /** Settings without which a job would go wrong later, and less clearly. */
    private static final Map<String, String> UNSUPPORTED = new TreeMap<>(Map.of(
            "spark.kerberos.keytab", NO_KERBEROS,
            "spark.kerberos.principal", NO_KERBEROS,
            "spark.yarn.keytab", NO_KERBEROS,
            "spark.yarn.principal", NO_KERBEROS,
            "spark.archives", NO_ARCHIVES,
            "spark.yarn.dist.archives", NO_ARCHIVES,
            "spark.yarn.dist.files", "Use --files or spark.files.",
            "spark.yarn.dist.jars", "Use --jars or spark.jars."));

    /** Throws {@link UsageException} if there is no such cluster. */
    static Cluster find(Settings settings, Map<String, String> environment) {
        UNSUPPORTED.forEach((key, advice) -> {
            if (!settings.values().getOrDefault(key, "").isBlank()) {
                throw new UsageException("The setting " + key + " is not supported. " + advice);
            }
        });
        List<Path> folders = confFolders(environment);
        Configuration configuration = ClusterConfiguration.load(settings);
        String key = CommonConfigurationKeysPublic.HADOOP_SECURITY_AUTHENTICATION;
        String authentication = configuration.getTrimmed(key, "simple");
        if (!authentication.equalsIgnoreCase("simple")) {
            throw new UsageException("This cluster has " + key + "=" + authentication + ". " + NO_KERBEROS);
        }
        return new Cluster(configuration, folders, reach(configuration, folders));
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
            throw new UsageException("To run on YARN, set HADOOP_CONF_DIR or YARN_CONF_DIR to the folder that holds "
                    + "the cluster's core-site.xml and yarn-site.xml. Without a cluster, try bin/mini-cluster.");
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
                String why = address.isUnresolved() || e instanceof UnknownHostException ? "unknown host" : headline(e);
                tried.add(address.getHostString() + ":" + address.getPort() + " (" + why + ")");
            }
        }
        throw new UsageException("Cannot reach YARN's ResourceManager at " + String.join(" or ", tried)
                + ". Check that it runs, and " + YarnConfiguration.RM_ADDRESS + " in " + folders.get(0) + ".");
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
