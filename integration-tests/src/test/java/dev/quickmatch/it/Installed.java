package dev.quickmatch.it;

import static dev.quickmatch.it.DaemonCluster.succeed;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** The software of a {@link DaemonCluster}, which is fetched on first use from Maven's repository or conda-forge. */
final class Installed {
    static final Path ROOT = Checkout.ROOT.resolve("integration-tests/target/daemons");

    private static final Duration LIMIT = Duration.ofMinutes(10);

    private Installed() {}

    /** Returns Hadoop's home, in whose {@code share/hadoop/PART/lib} the jars of a part are. */
    static Path hadoop(String version, String part) {
        Path home = ROOT.resolve("hadoop-" + version);
        succeed(Command.of(Path.of("mvn"), "-B", "-q", "-f", "integration-tests/daemons/pom.xml", "-P" + part)
                .with("org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies")
                .with("-Dhadoop.version=" + version, "-DincludeScope=runtime")
                .with("-DoutputDirectory=" + home.resolve("share/hadoop/" + part + "/lib"))
                .within(LIMIT));
        return home;
    }

    static Path java8() {
        String given = System.getenv("JAVA8_HOME");
        return given != null ? Path.of(given) : conda("openjdk=8", "bin/java");
    }

    /** Returns the folder of a package, which holds {@code program}. */
    static Path conda(String specification, String program) {
        Path prefix = ROOT.resolve(specification.replace("=", "-"));
        if (!Files.isExecutable(prefix.resolve(program))) {
            succeed(Command.of(Path.of("micromamba"), "create", "-q", "-y", "-p", prefix, "-c", "conda-forge")
                    .with(specification)
                    .within(LIMIT));
        }
        return prefix;
    }
}
