package dev.quickmatch.it;

import java.nio.file.Path;

/** The files under test. */
final class Checkout {
    /** An IDE starts tests in the module's folder. */
    static final Path ROOT =
            Path.of(System.getProperty("checkout", "..")).toAbsolutePath().normalize();

    /** The package {@code jobs}, compiled against Spark. */
    static final Path JOBS_JAR = ROOT.resolve("integration-tests/jobs/target/test-jobs.jar");

    private Checkout() {}

    /** A jar with {@code jobs.CountLengths}, compiled against Spark for this version of Scala. */
    static Path scalaJobs(String scala) {
        return ROOT.resolve("integration-tests/differential-scala" + (scala.equals("2.13") ? "" : "-" + scala))
                .resolve("target/differential-scala.jar");
    }
}
