package dev.quickmatch.yarn.am;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.stream.Collectors.joining;

import dev.quickmatch.config.Redaction;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.security.Credentials;

/**
 * A JVM's secret variables and options. They cannot be in its command or environment: a NodeManager copies both to the
 * container's logs, and {@code ps} shows the command to anyone. They cannot be in a staged file either, since a
 * cluster-mode program sets those of executors after staging.
 *
 * <p>So they travel in the container's credentials, as one marked line of bash. Both of Hadoop's formats store a key's
 * bytes as they are, which lets the launch script pick that line out of the token file.
 */
record SecretLaunchSteps(Map<String, String> variables, List<String> options) {
    private static final Text ALIAS = new Text("quickmatch.launch");
    private static final String MARK = "quickmatch-launch:";

    /** The NodeManager itself reads the variables with this prefix. */
    static final String FOR_NODE_MANAGER = "YARN_CONTAINER_RUNTIME_";

    static SecretLaunchSteps of(LaunchContexts.Jvm jvm) {
        Map<String, String> variables = new TreeMap<>();
        jvm.variables().forEach((name, value) -> {
            if (Redaction.isSecret(name, value) && !name.startsWith(FOR_NODE_MANAGER)) {
                variables.put(name, value);
            }
        });
        return new SecretLaunchSteps(
                variables,
                jvm.options().stream().filter(Redaction::isSecretOption).toList());
    }

    /** What the launch script must do to export the variables, and to write the options' file. */
    Optional<String> step() {
        return isEmpty()
                ? Optional.empty()
                : Optional.of("steps=$(LC_ALL=C sed -n 's/^" + MARK
                        + "//p' \"$HADOOP_TOKEN_FILE_LOCATION\") && eval \"$steps\"");
    }

    void addTo(Credentials credentials) {
        if (isEmpty()) {
            return;
        }
        List<String> steps = new ArrayList<>();
        variables.forEach((name, value) -> steps.add("export " + name + "=" + ShellQuoting.word(value)));
        if (!options.isEmpty()) {
            String file = options.stream().map(SecretLaunchSteps::quoted).collect(joining("\n"));
            steps.add(
                    "(umask 077 && printf %s " + ShellQuoting.word(file) + " >" + ContainerLayout.SECRET_OPTIONS + ")");
        }
        credentials.addSecretKey(ALIAS, ("\n" + MARK + String.join(" && ", steps) + "\n").getBytes(US_ASCII));
    }

    private boolean isEmpty() {
        return variables.isEmpty() && options.isEmpty();
    }

    /** As the {@code java} command reads a word from an argument file. */
    private static String quoted(String option) {
        return '"'
                + option.replace("\\", "\\\\")
                        .replace("\"", "\\\"")
                        .replace("\n", "\\n")
                        .replace("\r", "\\r")
                + '"';
    }
}
