package dev.quickmatch.it;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Apache Spark, as the jars that the differential programs are compiled against. */
final class Spark {
    static final Path PROGRAMS_JAR = Checkout.ROOT.resolve("integration-tests/differential/target/differential.jar");

    private static final List<String> OPENED_PACKAGES = List.of(
            "java.lang",
            "java.lang.invoke",
            "java.io",
            "java.net",
            "java.nio",
            "java.util",
            "java.util.concurrent",
            "java.util.concurrent.atomic",
            "sun.nio.ch",
            "sun.nio.cs",
            "sun.util.calendar");

    /** Without an appender, Spark falls back to its own, wordy configuration. */
    private static final String NO_LOGS = """
            rootLogger.level = off
            rootLogger.appenderRef.stderr.ref = console
            appender.console.type = Console
            appender.console.name = console
            appender.console.target = SYSTEM_ERR
            """;

    private Spark() {}

    /** Sees Spark's classes, and none of ours. */
    static URLClassLoader newClassLoader() throws IOException {
        List<URL> urls = new ArrayList<>();
        for (String jar : classPath().split(File.pathSeparator, -1)) {
            urls.add(Path.of(jar).toUri().toURL());
        }
        return new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    }

    /** Runs one of the programs on {@code local[2]}. It listens on loopback only, and keeps its files in the folder. */
    static Command program(String mainClass, Path folder) throws IOException {
        Path logging = Files.writeString(folder.resolve("log4j2.properties"), NO_LOGS);
        return Command.of(Path.of(System.getProperty("java.home"), "bin", "java"))
                .in(folder)
                .env("SPARK_LOCAL_IP", "127.0.0.1")
                .with("-Xmx1g", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1")
                .with(OPENED_PACKAGES.stream()
                        .map(name -> "--add-opens=java.base/" + name + "=ALL-UNNAMED")
                        .toArray())
                .with("-Djava.io.tmpdir=" + folder, "-Dlog4j2.configurationFile=" + logging)
                .with("-Dspark.master=local[2]", "-Dspark.app.name=differential")
                .with("-Dspark.ui.enabled=false", "-Dspark.driver.host=127.0.0.1")
                .with("-cp", PROGRAMS_JAR + File.pathSeparator + classPath(), mainClass);
    }

    /** The jars that the programs need and Quickmatch lacks, separated by commas. */
    static String programsLibraries() throws IOException {
        return Files.readString(PROGRAMS_JAR.resolveSibling("libraries.txt"));
    }

    /** The names carry the versions. */
    static List<String> jarNames() throws IOException {
        return Stream.of(classPath().split(File.pathSeparator, -1))
                .map(jar -> new File(jar).getName())
                .sorted()
                .toList();
    }

    private static String classPath() throws IOException {
        return Files.readString(PROGRAMS_JAR.resolveSibling("classpath.txt"));
    }
}
