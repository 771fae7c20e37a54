package differential.random;

import differential.Canonical;
import differential.Outcome;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;

/** One program while it is made and run: its random choices, and the log of what it did and saw. */
abstract class SeededProgram {
    /** Between the statements on a program's line. */
    private static final String SEPARATOR = " ;; ";

    private static final int MAX_SHOWN_CHARS = 800;

    private final JavaSparkContext context;
    private final Seed seed;
    private final Random random;
    private final List<String> log = new ArrayList<>();
    private Path folder;
    private int paths;

    SeededProgram(JavaSparkContext context, Seed seed) {
        this.context = context;
        this.seed = seed;
        // The first numbers of Random are alike for neighbouring seeds.
        this.random = new Random(new SplittableRandom(seed.number()).nextLong());
    }

    /** Makes the statements and runs each at once. */
    abstract void run();

    /** Runs the program, which may keep files in the folder, and returns its log. */
    final Canonical runIn(Path folder) {
        this.folder = folder;
        log.add("with " + setup());
        run();
        return new Canonical(String.join(SEPARATOR, log));
    }

    final void record(String statement, Callable<?> body) {
        String text = Outcome.of(body).text();
        boolean isLong = text.length() > MAX_SHOWN_CHARS;
        log.add(statement + " -> "
                + (isLong ? text.substring(0, MAX_SHOWN_CHARS) + "... hash " + text.hashCode() : text));
    }

    final JavaSparkContext context() {
        return context;
    }

    final Setup setup() {
        return seed.setup();
    }

    /** A path at which nothing exists yet. */
    final String newPath() {
        return folder.resolve("path" + paths++).toString();
    }

    final StorageLevel anyLevel() {
        return StorageLevel.fromString(oneOf(
                "MEMORY_ONLY",
                "MEMORY_ONLY_2",
                "MEMORY_ONLY_SER",
                "MEMORY_ONLY_SER_2",
                "MEMORY_AND_DISK",
                "MEMORY_AND_DISK_2",
                "MEMORY_AND_DISK_SER",
                "MEMORY_AND_DISK_SER_2",
                "DISK_ONLY",
                "DISK_ONLY_2",
                "DISK_ONLY_3",
                "OFF_HEAP"));
    }

    final int below(int bound) {
        return random.nextInt(bound);
    }

    final boolean flip() {
        return random.nextBoolean();
    }

    @SafeVarargs
    final <T> T oneOf(T... choices) {
        return choices[below(choices.length)];
    }

    final <T> T oneOf(List<T> choices) {
        return choices.get(below(choices.size()));
    }
}
