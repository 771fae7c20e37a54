package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A Java home on which the JVMs of a YARN application start at half the cost. They do without the optimising compiler,
 * and map the classes of the engine and of Hadoop from an archive.
 *
 * <p>The archive needs the checkout's jars first on the class path, where they hide those that the application has
 * shipped. So a test of what reaches a container must not use this Java.
 */
final class QuickJava {
    private static final Path REAL_JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

    private static final String SCRIPT = """
            #!/usr/bin/env bash
            home=${0%%/bin/java}
            options=()
            while (($#)) && [[ $1 != -cp ]]; do options+=("$1") && shift; done
            exec '%s' "${options[@]}" -XX:TieredStopAtLevel=1 -XX:-UsePerfData "@$home/options" -cp '%s':"$2" "${@:3}"
            """;

    private final Path home;
    private final String engine;

    /** Until {@link #archiveLoadedClasses}, its JVMs list the classes that they load. */
    QuickJava(Path home) throws IOException {
        this.home = home;
        Path launcher = Checkout.ROOT.resolve("launcher/target");
        engine = launcher.resolve("quickmatch-launcher.jar")
                + File.pathSeparator
                + Files.readString(launcher.resolve("classpath.txt"));
        Path java = Files.createDirectories(home.resolve("bin")).resolve("java");
        Files.writeString(java, SCRIPT.formatted(REAL_JAVA, engine));
        Files.setPosixFilePermissions(java, PosixFilePermissions.fromString("rwx------"));
        Files.write(
                home.resolve("spark-defaults.conf"),
                List.of("spark.executorEnv.JAVA_HOME " + home, "spark.yarn.appMasterEnv.JAVA_HOME " + home));
        setOption("-XX:DumpLoadedClassList=" + home.resolve("%p.classes"));
    }

    /** Has a script of {@code bin/}, and the containers that it asks for, run on this Java. */
    Command runs(Command script) {
        return script.env("JAVA_HOME", home).env("SPARK_CONF_DIR", home);
    }

    void archiveLoadedClasses() throws IOException {
        Set<String> classes = new LinkedHashSet<>();
        try (DirectoryStream<Path> lists = Files.newDirectoryStream(home, "*.classes")) {
            for (Path list : lists) {
                // A JVM that is killed leaves its last line unfinished, and each numbers its classes in its own way.
                String text = Files.readString(list);
                text.substring(0, text.lastIndexOf('\n') + 1)
                        .lines()
                        .filter(line -> !line.contains(" source: "))
                        .forEach(line -> classes.add(line.replaceFirst(" id: \\d+$", "")));
            }
        }
        String archive = "-XX:SharedArchiveFile=" + home.resolve("classes.jsa");
        Command.Result dump = Command.of(REAL_JAVA, "-Xmx512m", "-Xshare:dump", archive, "-cp", engine)
                .with("-XX:SharedClassListFile=" + Files.write(home.resolve("classes.txt"), classes))
                .run();
        assertThat(dump.exitCode()).as("%s", dump).isZero();
        setOption(archive);
    }

    private void setOption(String option) throws IOException {
        Files.writeString(home.resolve("options"), '"' + option + '"');
    }
}
