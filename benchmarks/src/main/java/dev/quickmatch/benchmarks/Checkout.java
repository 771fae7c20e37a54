package dev.quickmatch.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** The files of the source tree that {@code benchmarks/run} was started from. */
final class Checkout {
    private static final Path ROOT = Path.of(System.getenv("QUICKMATCH_HOME"));
    static final Path TARGET = ROOT.resolve("benchmarks/target");
    static final String JAR = TARGET.resolve("quickmatch-benchmarks.jar").toString();

    private Checkout() {}

    static String script(String name) {
        return ROOT.resolve("bin").resolve(name).toString();
    }

    static Path log(String name) throws IOException {
        return Files.createDirectories(TARGET.resolve("logs")).resolve(name);
    }

    /** Hadoop's jars, as {@code bin/mini-cluster} has them. */
    static String hadoopClassPath() throws IOException {
        return Files.readString(ROOT.resolve("integration-tests/target/classpath.txt"));
    }

    /** The jars that Maven has listed in a file. */
    static List<Path> jars(String list) throws IOException {
        return Arrays.stream(Files.readString(TARGET.resolve(list)).split(File.pathSeparator, -1))
                .map(Path::of)
                .toList();
    }
}
