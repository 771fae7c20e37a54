package dev.quickmatch.launcher;

import dev.quickmatch.config.UsageException;
import java.util.Map;

/** What Spark's launcher offers and this one does not. Ignoring any of it would let a job fail later and obscurely. */
final class UnsupportedOptions {
    /** Each flag, and what to do instead. */
    private static final Map<String, String> ADVICE = Map.of(
            "--remote", "It belongs to Spark Connect; use --master.",
            "--load-spark-defaults", "Put all settings in one --properties-file.",
            "--extra-properties-file", "Put all settings in one --properties-file.");

    private UnsupportedOptions() {}

    /** Throws {@link UsageException} if this is one of those flags. */
    static void refuseFlag(String flag) {
        if (ADVICE.containsKey(flag)) {
            throw new UsageException("Quickmatch does not support " + flag + ". " + ADVICE.get(flag));
        }
    }
}
