package dev.quickmatch.it;

import java.io.File;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Apache Spark, as the jars that one module of programs is compiled against. */
enum Spark {
    JAVA("differential", "differential.jar"),
    SCALA_2_13("differential-scala", "differential-scala.jar"),
    SCALA_2_12("differential-scala-2.12", "differential-scala.jar"),
    LIBRARIES("libraries", "library-jobs.jar"),
    PIPELINE("pipeline", "pipeline.jar");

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
            "sun.security.action",
            "sun.util.calendar");

    /** Without an appender, Spark falls back to its own, wordy configuration. */
    private static final String NO_LOGS = """
            rootLogger.level = off
            rootLogger.appenderRef.stderr.ref = console
            appender.console.type = Console
            appender.console.name = console
            appender.console.target = SYSTEM_ERR
            """;

    private final String module;
    private final String jarName;

    Spark(String module, String jarName) {
        this.module = module;
        this.jarName = jarName;
    }

    Path module() {
        return Checkout.ROOT.resolve("integration-tests").resolve(module);
    }

    /** The modules whose sources go into the programs. */
    List<Spark> sourceModules() {
        return this == SCALA_2_13 || this == SCALA_2_12 ? List.of(JAVA, SCALA_2_13) : List.of(this);
    }

    Path programsJar() {
        return module().resolve("target").resolve(jarName);
    }

    /** Sees Spark's classes and the programs, and none of ours. */
    URLClassLoader newClassLoader() throws IOException {
        return ClassPaths.isolated(ClassPaths.split(programsJar() + File.pathSeparator + classPath()));
    }

    /** Runs one of the programs on {@code local[2]}. It listens on loopback only, and keeps its files in the folder. */
    Command program(String mainClass, Path folder) throws IOException {
        Path logging = Files.writeString(folder.resolve("log4j2.properties"), NO_LOGS);
        return Command.of(Path.of(System.getProperty("java.home"), "bin", "java"))
                .in(folder)
                .env("SPARK_LOCAL_IP", "127.0.0.1")
                .with("-Xmx1g", "-Xss8m", "-Dfile.encoding=UTF-8", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1")
                .with(OPENED_PACKAGES.stream()
                        .map(name -> "--add-opens=java.base/" + name + "=ALL-UNNAMED")
                        .toArray())
                .with("-Djava.io.tmpdir=" + folder, "-Dlog4j2.configurationFile=" + logging)
                .with("-Dspark.master=local[2]", "-Dspark.app.name=differential")
                .with("-Dspark.ui.enabled=false", "-Dspark.driver.host=127.0.0.1")
                .with("-cp", programsJar() + File.pathSeparator + classPath(), mainClass);
    }

    /** The jars that the programs need and Quickmatch lacks, separated by commas. */
    String programsLibraries() throws IOException {
        return this == JAVA
                ? Files.readString(programsJar().resolveSibling("libraries.txt"))
                : JAVA.programsJar().toString();
    }

    Path jar(String artifact) throws IOException {
        return ClassPaths.split(classPath()).stream()
                .filter(jar -> jar.getFileName().toString().startsWith(artifact))
                .findFirst()
                .orElseThrow();
    }

    /** The names carry the versions. */
    List<String> jarNames() throws IOException {
        return ClassPaths.split(classPath()).stream()
                .map(jar -> jar.getFileName().toString())
                .sorted()
                .toList();
    }

    private String classPath() throws IOException {
        return Files.readString(programsJar().resolveSibling("classpath.txt"));
    }
}
