package dev.quickmatch.minicluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PrivilegedExceptionAction;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.commons.cli.ParseException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.security.UserGroupInformation;
import org.jspecify.annotations.Nullable;

/** {@code bin/mini-cluster}: see {@link Invocation#USAGE}. */
public final class MiniClusterMain {
    /** The real standard error. What the daemons print there goes to a file. */
    private static final PrintStream CONSOLE = System.err;

    private static final int COMMAND_NOT_FOUND = 127;
    private static final int COMMAND_GRACE_SECONDS = 10;
    private static final int DELETE_TRIES = 10;

    private final Path folder;
    private volatile @Nullable Process command;

    private MiniClusterMain(Path folder) {
        this.folder = folder;
    }

    public static void main(String[] args) throws InterruptedException {
        int code;
        try {
            code = run(Invocation.parse(args));
        } catch (ParseException | IOException | IllegalArgumentException e) {
            CONSOLE.println("mini-cluster: " + e.getMessage());
            code = 1;
        } catch (RuntimeException | Error e) {
            // The daemons that did start would keep this JVM alive.
            CONSOLE.print("mini-cluster: ");
            e.printStackTrace(CONSOLE);
            code = 1;
        }
        System.exit(code);
    }

    private static int run(Invocation invocation) throws IOException, InterruptedException {
        if (invocation.help()) {
            System.out.print(Invocation.USAGE);
            return 0;
        }
        MiniClusterMain main = new MiniClusterMain(Files.createTempDirectory("mini-cluster-"));
        Runtime.getRuntime().addShutdownHook(new Thread(main::tearDown));
        return main.serve(invocation);
    }

    private int serve(Invocation invocation) throws IOException, InterruptedException {
        CONSOLE.println("Starting HDFS and YARN with three nodes.");
        System.setErr(new PrintStream(folder.resolve("daemons.err").toFile(), UTF_8));
        // Hadoop's web servers unpack their pages there.
        System.setProperty("java.io.tmpdir", folder.toString());
        Map<String, String> settings = new TreeMap<>();
        Map<String, String> environment = new TreeMap<>();
        if (invocation.kerberos()) {
            MiniCluster.logTo(folder.resolve("realm.log"));
            Realm realm = Realm.start(folder.resolve("realm"));
            settings.putAll(realm.settings());
            environment.putAll(realm.environment());
        }
        settings.putAll(invocation.settings());
        MiniCluster cluster = MiniCluster.start(folder, settings);
        environment.put("HADOOP_CONF_DIR", cluster.confDir().toString());
        FileSystem hdfs = invocation.kerberos() ? asUser(cluster.fileSystem()) : cluster.fileSystem();
        for (Invocation.Copy put : invocation.puts()) {
            FileUtil.copy(put.local().toFile(), hdfs, hdfsPath(put), false, hdfs.getConf());
        }
        if (invocation.command().isEmpty()) {
            System.out.println(environment.entrySet().stream()
                    .map(variable ->
                            variable.getKey() + "='" + variable.getValue().replace("'", "'\\''") + "'")
                    .collect(Collectors.joining(" ", "export ", "")));
            CONSOLE.println("The cluster is up, with its files and logs in " + folder
                    + ". Run the line above in another shell. Ctrl-C removes the cluster.");
            new CountDownLatch(1).await();
        }
        int code = runCommand(invocation.command(), environment);
        if (code == 0) {
            for (Invocation.Copy get : invocation.gets()) {
                copyOut(hdfs, get);
            }
        }
        return code;
    }

    /** Anyone may make a home folder, so that --proxy-user can be tried with any name. */
    private static FileSystem asUser(FileSystem daemons) throws IOException, InterruptedException {
        daemons.setPermission(daemons.getHomeDirectory().getParent(), new FsPermission("1777"));
        UserGroupInformation user =
                UserGroupInformation.createProxyUser(Realm.USER, UserGroupInformation.getLoginUser());
        FileSystem files = user.doAs(
                (PrivilegedExceptionAction<FileSystem>) () -> FileSystem.get(daemons.getUri(), daemons.getConf()));
        files.mkdirs(files.getHomeDirectory());
        return files;
    }

    private int runCommand(List<String> words, Map<String, String> environment) throws InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(words).inheritIO();
        builder.environment().putAll(environment);
        builder.environment().remove("YARN_CONF_DIR");
        try {
            Process process = builder.start();
            command = process;
            return process.waitFor();
        } catch (IOException e) {
            CONSOLE.println("mini-cluster: " + e.getMessage());
            return COMMAND_NOT_FOUND;
        }
    }

    private static void copyOut(FileSystem hdfs, Invocation.Copy get) throws IOException {
        if (!hdfs.exists(hdfsPath(get))) {
            throw new FileNotFoundException("--get: " + hdfs.makeQualified(hdfsPath(get)) + " does not exist.");
        }
        Path local = get.local().toAbsolutePath();
        Files.createDirectories(local.resolve("..").normalize());
        FileUtil.copy(hdfs, hdfsPath(get), local.toFile(), false, hdfs.getConf());
    }

    private static org.apache.hadoop.fs.Path hdfsPath(Invocation.Copy copy) {
        return new org.apache.hadoop.fs.Path(copy.hdfs());
    }

    /** The daemons are not stopped: that takes seconds, and nothing of theirs is kept. They end with this JVM. */
    private void tearDown() {
        Process process = command;
        if (process != null) {
            process.destroy();
            try {
                process.waitFor(COMMAND_GRACE_SECONDS, TimeUnit.SECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
        // Until its folder is gone, a node may still start a container or write a file.
        for (int i = 0; i < DELETE_TRIES && Files.exists(folder); i++) {
            killDescendants();
            FileUtil.fullyDelete(folder.toFile(), true);
        }
        killDescendants();
    }

    private static void killDescendants() {
        ProcessHandle.current().descendants().toList().forEach(ProcessHandle::destroyForcibly);
    }
}
