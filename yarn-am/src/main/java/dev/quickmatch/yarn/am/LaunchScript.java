package dev.quickmatch.yarn.am;

import dev.quickmatch.config.Logging;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The bash script that starts a container's JVM. A node needs nothing of its own Hadoop for it. */
record LaunchScript(LaunchContexts.Jvm jvm, SecretLaunchSteps secrets, List<UserFile> files, String clusterClassPath) {
    /** The system property that names the container's log folder. */
    static final String LOG_DIR_PROPERTY = "spark.yarn.app.container.log.dir";

    private static final String LOG_DIR = VariableReferences.LOG_DIR;
    private static final String CONF = "\"$PWD\"/" + ContainerLayout.APPLICATION + "/" + ContainerLayout.CONF;

    String running(Class<?> main, List<String> arguments) {
        List<String> steps = new ArrayList<>();
        steps.add("exec >'" + LOG_DIR + "/stdout' 2>'" + LOG_DIR + "/stderr'");
        // Without a locale, Java mangles options and file names that are not ASCII.
        steps.add("case $LC_ALL$LC_CTYPE$LANG in ''|C|POSIX) unset LC_ALL; export LC_CTYPE=C.UTF-8;; esac");
        steps.add("export HADOOP_CONF_DIR=" + CONF + " YARN_CONF_DIR=" + CONF);
        steps.add(VariableReferences.SETUP);
        for (int i = 0; i < files.size(); i++) {
            steps.add(link(i));
        }
        secrets.step().ifPresent(steps::add);
        if (!lateVariables().isEmpty()) {
            // In one command, so that every reference gets the value that the container began with.
            steps.add(lateVariables().entrySet().stream()
                    .map(variable -> variable.getKey() + "=" + VariableReferences.word(variable.getValue()))
                    .collect(Collectors.joining(" ", "export ", "")));
        }
        if (!jvm.extraLibraryPath().isEmpty()) {
            steps.add("export LD_LIBRARY_PATH=" + VariableReferences.word(jvm.extraLibraryPath())
                    + "\"${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}\"");
        }
        steps.add(
                "if [[ -d ${HADOOP_COMMON_HOME:-/nonexistent}/lib/native ]]; then export LD_LIBRARY_PATH=\"${LD_LIBRARY_PATH:+$LD_LIBRARY_PATH:}$HADOOP_COMMON_HOME/lib/native\"; fi");
        steps.add(chooseLogging());
        steps.add(java(main, arguments));
        return String.join(" && ", steps);
    }

    /**
     * The user's variables that this script sets, and not the NodeManager: those with references to fill in, and the PATH, by
     * which the NodeManager's own script finds its commands. Secret ones are always taken as written.
     */
    Map<String, String> lateVariables() {
        Map<String, String> late = new TreeMap<>();
        jvm.variables().forEach((name, value) -> {
            if ((name.equals("PATH") || VariableReferences.occurIn(value))
                    && !secrets.variables().containsKey(name)
                    && !name.startsWith(SecretLaunchSteps.FOR_NODE_MANAGER)) {
                late.put(name, value);
            }
        });
        return late;
    }

    /** A log4j.properties among the cluster's jars and folders is meant for Hadoop's daemons or tests. */
    private String chooseLogging() {
        return !jvm.extraClassPath().isEmpty()
                ? "qm_ignore=false"
                : "if [[ -f log4j.properties || -f " + CONF
                        + "/log4j.properties ]]; then qm_ignore=false; else qm_ignore=true; fi";
    }

    private String link(int index) {
        UserFile file = files.get(index);
        String name = ShellQuoting.word(file.name());
        if (file instanceof UserFile.OnNode onNode) {
            String path = ShellQuoting.word(onNode.path());
            String complaint = ShellQuoting.word("local:" + onNode.path() + " does not exist on the node");
            return "{ [[ -e " + path + " ]] || { echo " + complaint + " \"$NM_HOST\" >&2; exit 1; }; } && ln -s -- "
                    + path + " " + name;
        }
        String target = file instanceof UserFile.Bundled
                ? ContainerLayout.APPLICATION + "/" + ContainerLayout.bundledFile(index)
                : ContainerLayout.localisedFile(index);
        return "ln -s -- " + target + " " + name;
    }

    private String java(Class<?> main, List<String> arguments) {
        List<String> words = new ArrayList<>();
        words.add("exec \"${JAVA_HOME:+$JAVA_HOME/bin/}java\"");
        words.add("-Djava.io.tmpdir=\"$PWD\"/tmp");
        words.add("-D" + LOG_DIR_PROPERTY + "='" + LOG_DIR + "'");
        words.add("-D" + Logging.IGNORE_LOG4J1 + "=$qm_ignore");
        jvm.options().stream()
                .filter(option -> !secrets.options().contains(option))
                .forEach(option -> words.add(VariableReferences.word(option)));
        if (!secrets.options().isEmpty()) {
            words.add("@" + ContainerLayout.SECRET_OPTIONS);
        }
        words.add("-cp " + classPath());
        words.add(ShellQuoting.word(main.getName()));
        arguments.forEach(argument -> words.add(ShellQuoting.word(argument)));
        return String.join(" ", words);
    }

    /** With the working folder, so that a log4j2.properties given to {@code --files} wins. The cluster's jars come last,
     * since older libraries among them would break ours. */
    private String classPath() {
        String extra = jvm.extraClassPath().isEmpty() ? "" : VariableReferences.word(jvm.extraClassPath()) + ":";
        return extra + "\"$PWD\":" + CONF + ":" + ContainerLayout.ENGINE + "/" + ContainerLayout.CLASS_PATH_JAR
                + (clusterClassPath.isEmpty() ? "" : ":" + VariableReferences.word(clusterClassPath));
    }
}
