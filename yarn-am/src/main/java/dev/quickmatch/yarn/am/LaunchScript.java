package dev.quickmatch.yarn.am;

import java.util.ArrayList;
import java.util.List;

/** The bash script that starts a container's JVM. A node needs nothing of its own Hadoop for it. */
record LaunchScript(LaunchContexts.Jvm jvm, SecretLaunchSteps secrets, List<UserFile> files) {
    /** The system property that names the container's log folder. */
    static final String LOG_DIR_PROPERTY = "spark.yarn.app.container.log.dir";

    private static final String LOG_DIR = "<LOG_DIR>";
    private static final String CONF = "\"$PWD\"/" + ContainerLayout.APPLICATION + "/" + ContainerLayout.CONF;

    String running(Class<?> main, List<String> arguments) {
        List<String> steps = new ArrayList<>();
        steps.add("exec >'" + LOG_DIR + "/stdout' 2>'" + LOG_DIR + "/stderr'");
        // Without a locale, Java mangles options and file names that are not ASCII.
        steps.add("case $LC_ALL$LC_CTYPE$LANG in ''|C|POSIX) unset LC_ALL; export LC_CTYPE=C.UTF-8;; esac");
        steps.add("export HADOOP_CONF_DIR=" + CONF + " YARN_CONF_DIR=" + CONF);
        if (!jvm.extraLibraryPath().isEmpty()) {
            steps.add("export LD_LIBRARY_PATH=" + ShellQuoting.word(jvm.extraLibraryPath())
                    + "\"${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}\"");
        }
        for (int i = 0; i < files.size(); i++) {
            steps.add(link(i));
        }
        secrets.step().ifPresent(steps::add);
        steps.add(java(main, arguments));
        return String.join(" && ", steps);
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
        jvm.options().stream()
                .filter(option -> !secrets.options().contains(option))
                .forEach(option -> words.add(option(option)));
        if (!secrets.options().isEmpty()) {
            words.add("@" + ContainerLayout.SECRET_OPTIONS);
        }
        words.add("-cp " + classPath());
        words.add(ShellQuoting.word(main.getName()));
        arguments.forEach(argument -> words.add(ShellQuoting.word(argument)));
        return String.join(" ", words);
    }

    /** The JVM's own options may name the log folder, as {@code -Xlog:gc:<LOG_DIR>/gc.log} does. */
    private static String option(String option) {
        if (!option.startsWith("-X")) {
            return ShellQuoting.word(option);
        }
        List<String> parts = new ArrayList<>();
        for (String part : option.split(LOG_DIR, -1)) {
            parts.add(ShellQuoting.word(part));
        }
        return String.join("'" + LOG_DIR + "'", parts);
    }

    /** With the working folder, so that a log4j.properties given to {@code --files} wins. */
    private String classPath() {
        String extra = jvm.extraClassPath().isEmpty() ? "" : ShellQuoting.word(jvm.extraClassPath()) + ":";
        return extra + "\"$PWD\":" + CONF + ":" + ContainerLayout.ENGINE + "/" + ContainerLayout.CLASS_PATH_JAR;
    }
}
