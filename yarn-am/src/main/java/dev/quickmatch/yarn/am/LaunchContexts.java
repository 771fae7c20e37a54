package dev.quickmatch.yarn.am;

import dev.quickmatch.config.JvmOptions;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.config.YarnKeys;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Secret;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.io.DataOutputBuffer;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.security.Credentials;
import org.apache.hadoop.yarn.api.records.ContainerLaunchContext;

/** How a node starts each of an application's JVMs. It needs bash and Java, and nothing of its own Hadoop. */
public record LaunchContexts(Launch launch, Archives archives, Secret secret) {
    static final Text SECRET_ALIAS = new Text("quickmatch.secret");

    private static final String LOG_DIR = "<LOG_DIR>";
    private static final String CONF = "\"$PWD\"/" + ContainerLayout.APPLICATION + "/" + ContainerLayout.CONF;

    /** A master without a driver does little but start, and these make it start sooner. */
    private static final List<String> BRIEF_JVM = List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1");

    /** The parts of a launch that the user's settings decide. Making one checks them. */
    public record Jvm(ContainerSize size, List<String> options, String extraClassPath, Map<String, String> variables) {
        public Jvm {
            for (String name : variables.keySet()) {
                if (!name.matches("[A-Za-z_]\\w*")) {
                    throw new UsageException("\"" + name + "\" cannot be the name of an environment variable.");
                }
            }
        }

        public static Jvm executor(Settings settings) {
            ContainerSize size = ContainerSize.executor(settings);
            return new Jvm(
                    size,
                    JvmOptions.of(size.heapMib(), settings.get(Keys.EXECUTOR_JAVA_OPTIONS)),
                    settings.get(Keys.EXECUTOR_CLASS_PATH),
                    settings.under(Keys.EXECUTOR_ENV_PREFIX));
        }

        public static Jvm master(Settings settings, Launch.Driver driver) {
            boolean hosted = driver instanceof Launch.Driver.Hosted;
            ContainerSize size = hosted ? ContainerSize.driver(settings) : ContainerSize.CLIENT_MODE_MASTER;
            return new Jvm(
                    size,
                    JvmOptions.of(size.heapMib(), hosted ? settings.get(Keys.DRIVER_JAVA_OPTIONS) : BRIEF_JVM),
                    hosted ? settings.get(Keys.DRIVER_CLASS_PATH) : "",
                    settings.under(YarnKeys.MASTER_ENV_PREFIX));
        }
    }

    public ContainerLaunchContext master(Jvm jvm) throws IOException {
        return context(jvm, archives.toEnvironment(), ApplicationMaster.class, List.of());
    }

    ContainerLaunchContext executor(Jvm jvm, Address driver, String id) throws IOException {
        List<String> arguments = ExecutorMain.arguments(
                driver, id, jvm.size().cores(), launch.files().jars());
        return context(jvm, Map.of(), ExecutorMain.class, arguments);
    }

    private ContainerLaunchContext context(Jvm jvm, Map<String, String> ours, Class<?> main, List<String> arguments)
            throws IOException {
        Map<String, String> environment = new HashMap<>();
        environment.put("HADOOP_USER_NAME", launch.user());
        environment.putAll(jvm.variables());
        environment.putAll(ours);
        environment.replaceAll((name, value) -> Shell.value(value));
        List<String> command = List.of(Shell.command(script(jvm, main, arguments)));
        return ContainerLaunchContext.newInstance(archives.resources(), environment, command, null, tokens(), null);
    }

    private String script(Jvm jvm, Class<?> main, List<String> arguments) {
        List<String> steps = new ArrayList<>();
        steps.add("exec >'" + LOG_DIR + "/stdout' 2>'" + LOG_DIR + "/stderr'");
        // Without a locale, Java mangles options and file names that are not ASCII.
        steps.add("case $LC_ALL$LC_CTYPE$LANG in ''|C|POSIX) unset LC_ALL; export LC_CTYPE=C.UTF-8;; esac");
        steps.add("export HADOOP_CONF_DIR=" + CONF + " YARN_CONF_DIR=" + CONF);
        List<String> names = launch.files().names();
        for (int i = 0; i < names.size(); i++) {
            String stored = ContainerLayout.APPLICATION + "/" + ContainerLayout.userFile(i);
            steps.add("ln -s -- " + stored + " " + Shell.word(names.get(i)));
        }
        List<String> java = new ArrayList<>();
        java.add("exec \"${JAVA_HOME:+$JAVA_HOME/bin/}java\"");
        java.add("-Djava.io.tmpdir=\"$PWD\"/tmp");
        java.add("-Dspark.yarn.app.container.log.dir='" + LOG_DIR + "'");
        jvm.options().forEach(option -> java.add(option(option)));
        java.add("-cp " + classPath(jvm));
        java.add(main.getName());
        arguments.forEach(argument -> java.add(Shell.word(argument)));
        steps.add(String.join(" ", java));
        return String.join(" && ", steps);
    }

    /** The JVM's own options may name the log folder, as {@code -Xlog:gc:<LOG_DIR>/gc.log} does. */
    private static String option(String option) {
        if (!option.startsWith("-X")) {
            return Shell.word(option);
        }
        List<String> parts = new ArrayList<>();
        for (String part : option.split(LOG_DIR, -1)) {
            parts.add(Shell.word(part));
        }
        return String.join("'" + LOG_DIR + "'", parts);
    }

    /** With the working folder, so that a log4j.properties given to {@code --files} wins. */
    private static String classPath(Jvm jvm) {
        String extra = jvm.extraClassPath().isEmpty() ? "" : Shell.word(jvm.extraClassPath()) + ":";
        return extra + "\"$PWD\":" + CONF + ":" + ContainerLayout.ENGINE + "/" + ContainerLayout.CLASS_PATH_JAR;
    }

    /** The secret alone: the master's own token for the ResourceManager must not reach an executor. */
    private ByteBuffer tokens() throws IOException {
        Credentials credentials = new Credentials();
        credentials.addSecretKey(SECRET_ALIAS, secret.bytes());
        DataOutputBuffer out = new DataOutputBuffer();
        credentials.writeTokenStorageToStream(out);
        return ByteBuffer.wrap(out.getData(), 0, out.getLength());
    }
}
