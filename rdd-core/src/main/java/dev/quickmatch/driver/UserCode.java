package dev.quickmatch.driver;

import dev.quickmatch.codec.Codecs;
import dev.quickmatch.protocol.Failure;
import dev.quickmatch.protocol.TaskOutcome;
import dev.quickmatch.shuffle.KeySamples;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The program's own code that the driver runs on what tasks report. Nothing that it throws may reach the event loop. */
record UserCode(Codecs codecs, Accumulators accumulators) {
    /** A map task's outcome, unless its keys' hashes cannot be trusted. */
    TaskOutcome checkKeys(TaskOutcome outcome) {
        if (!(outcome instanceof TaskOutcome.Succeeded succeeded)
                || succeeded.keySamples().isEmpty()) {
            return outcome;
        }
        try {
            return withLoader(() -> KeySamples.check(succeeded.keySamples(), codecs))
                    .<TaskOutcome>map(TaskOutcome.Hopeless::new)
                    .orElse(outcome);
        } catch (Exception | LinkageError e) {
            // Keys need not be usable on the driver, whose class path may differ.
            return outcome;
        }
    }

    /** Returns the failure, if merging threw. */
    Optional<Failure> merge(List<byte[]> updates) {
        try {
            return withLoader(() -> {
                accumulators.merge(updates, codecs);
                return Optional.empty();
            });
        } catch (Exception | LinkageError | AssertionError e) {
            return Optional.of(Failure.of(e));
        }
    }

    private <T> T withLoader(Supplier<T> code) {
        ClassLoader before = Thread.currentThread().getContextClassLoader();
        Thread.currentThread().setContextClassLoader(codecs.loader());
        try {
            return code.get();
        } finally {
            Thread.currentThread().setContextClassLoader(before);
        }
    }
}
