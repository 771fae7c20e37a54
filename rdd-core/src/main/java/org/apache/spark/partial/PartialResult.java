package org.apache.spark.partial;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Sneaky;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;

/** What a job had found when the time was up, and what it finds in the end. */
public class PartialResult<R> {
    private final R initialValue;
    private final boolean isFinal;
    private final CompletableFuture<R> finalValue = new CompletableFuture<>();

    public PartialResult(R initialValue, boolean isFinal) {
        this.initialValue = initialValue;
        this.isFinal = isFinal;
        if (isFinal) {
            finalValue.complete(initialValue);
        }
    }

    public R initialValue() {
        return initialValue;
    }

    public boolean isInitialValueFinal() {
        return isFinal;
    }

    /** Waits for the job, and throws its failure. */
    public R getFinalValue() {
        try {
            return finalValue.get();
        } catch (ExecutionException e) {
            throw Sneaky.rethrow(requireNonNull(e.getCause()));
        } catch (InterruptedException e) {
            throw Sneaky.rethrow(e);
        }
    }

    public void setFinalValue(R value) {
        if (!finalValue.complete(value)) {
            throw new UnsupportedOperationException("The result is final already");
        }
    }

    public void setFailure(Exception failure) {
        if (!finalValue.completeExceptionally(failure)) {
            throw new UnsupportedOperationException("The result is final already");
        }
    }

    @Override
    public String toString() {
        return finalValue.isDone() && !finalValue.isCompletedExceptionally()
                ? "(final: " + finalValue.join() + ")"
                : "(partial: " + initialValue + ")";
    }
}
