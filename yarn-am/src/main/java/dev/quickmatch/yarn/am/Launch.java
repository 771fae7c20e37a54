package dev.quickmatch.yarn.am;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.config.Settings;
import dev.quickmatch.net.Address;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/**
 * What the submitter tells the ApplicationMaster. It travels as a file, so no shell sees the program's arguments.
 *
 * @param user whose name the containers use towards HDFS
 * @param stagingFolder the URI of what must be removed at the end
 * @param clusterClassPath the cluster's own jars, with references to the nodes' variables
 * @param executorNodes at most so many nodes have the executors' label, which YARN tells a submitter but not a master
 */
public record Launch(
        Settings settings,
        Driver driver,
        UserFiles files,
        String user,
        String stagingFolder,
        String clusterClassPath,
        int executorNodes) {
    private static final String SETTING = "setting.";

    public sealed interface Driver {
        /** Cluster mode. */
        record Hosted(String mainClass, List<String> arguments) implements Driver {}

        /** Client mode, with the ports on which the driver awaits its master and its executors. */
        record Remote(Address forMaster, Address forExecutors) implements Driver {}
    }

    /**
     * The user's jars, files and archives. {@link ContainerLayout} stores each by its index, as a name may hold anything.
     *
     * @param jars those of the names that make the user's class path, in its order
     */
    public record UserFiles(List<UserFile> all, List<String> jars) {
        /** As they are in every container's working folder. */
        public List<String> names() {
            return all.stream().map(UserFile::name).toList();
        }
    }

    public void write(OutputStream out) throws IOException {
        Properties all = new Properties();
        settings.values().forEach((key, value) -> all.setProperty(SETTING + key, value));
        if (driver instanceof Driver.Hosted hosted) {
            all.setProperty("mainClass", hosted.mainClass());
            putList(all, "argument", hosted.arguments());
        } else if (driver instanceof Driver.Remote remote) {
            all.setProperty("forMaster", remote.forMaster().toString());
            all.setProperty("forExecutors", remote.forExecutors().toString());
        }
        putList(all, "file", files.all().stream().map(UserFile::format).toList());
        putList(all, "jar", files.jars());
        all.setProperty("user", user);
        all.setProperty("stagingFolder", stagingFolder);
        all.setProperty("clusterClassPath", clusterClassPath);
        all.setProperty("executorNodes", Integer.toString(executorNodes));
        all.store(out, null);
    }

    static Launch read(InputStream in) throws IOException {
        Properties all = new Properties();
        all.load(in);
        Map<String, String> entries = new HashMap<>();
        all.stringPropertyNames().forEach(key -> entries.put(key, all.getProperty(key)));
        Driver driver = all.containsKey("mainClass")
                ? new Driver.Hosted(get(all, "mainClass"), getList(all, "argument"))
                : new Driver.Remote(Address.parse(get(all, "forMaster")), Address.parse(get(all, "forExecutors")));
        return new Launch(
                new Settings(new Settings(entries).under(SETTING)),
                driver,
                new UserFiles(getList(all, "file").stream().map(UserFile::parse).toList(), getList(all, "jar")),
                get(all, "user"),
                get(all, "stagingFolder"),
                get(all, "clusterClassPath"),
                Integer.parseInt(get(all, "executorNodes")));
    }

    private static String get(Properties all, String key) {
        return requireNonNull(all.getProperty(key), key);
    }

    private static void putList(Properties all, String key, List<String> items) {
        for (int i = 0; i < items.size(); i++) {
            all.setProperty(key + "." + i, items.get(i));
        }
    }

    private static List<String> getList(Properties all, String key) {
        List<String> items = new ArrayList<>();
        while (all.containsKey(key + "." + items.size())) {
            items.add(get(all, key + "." + items.size()));
        }
        return items;
    }
}
