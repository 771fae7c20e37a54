package dev.quickmatch.it;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.stream.Stream;

/**
 * A committed digest of the programs' sources, the versions of Spark's jars, and answers that have passed
 * the comparison with Spark's. While all three stay the same, Spark need not run. With {@code -Dspark.live} it always
 * runs, and nothing is recorded.
 */
final class RecordedAgreement {
    static final boolean IS_IGNORED = Boolean.getBoolean("spark.live");

    /** Runs Spark, and fails unless the answers agree with its own. */
    interface Comparison {
        void run() throws IOException;
    }

    private RecordedAgreement() {}

    /** Runs the comparison unless it is on record for these answers, and records it once it has passed. */
    static void check(Spark spark, String name, String answers, Comparison comparison) throws IOException {
        if (IS_IGNORED) {
            comparison.run();
            return;
        }
        Path file = spark.module().resolve(name + ".agreed");
        StringBuilder sources = new StringBuilder();
        for (Spark module : spark.sourceModules()) {
            sources.append(sources(module));
        }
        String digest = digest(sources.toString() + spark.jarNames() + answers) + "\n";
        if (!Files.exists(file) || !Files.readString(file).equals(digest)) {
            comparison.run();
            Files.writeString(file, digest);
            System.out.println("Spark agrees. Commit " + file + ", so that the next run can do without Spark.");
        }
    }

    private static String sources(Spark spark) throws IOException {
        StringBuilder text = new StringBuilder();
        Path root = spark.module().resolve("src");
        try (Stream<Path> paths = Files.walk(root)) {
            for (Path file : paths.filter(Files::isRegularFile).sorted().toList()) {
                // Other tests keep their Scala jobs there too.
                if (spark != Spark.SCALA_2_13
                        || root.relativize(file).toString().contains("differential")) {
                    text.append(Files.readString(file));
                }
            }
        }
        return text.toString();
    }

    private static String digest(String text) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
