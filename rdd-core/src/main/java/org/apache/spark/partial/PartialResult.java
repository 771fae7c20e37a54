package org.apache.spark.partial;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Sneaky;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import scala.Function1;
import scala.runtime.BoxedUnit;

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

    /** Calls the handler with the final value, at once if it is known. */
    @SuppressWarnings("FutureReturnValueIgnored") // onFail reports the job's failure.
    public PartialResult<R> onComplete(Function1<R, BoxedUnit> handler) {
        finalValue.thenAccept(handler::apply);
        return this;
    }

    /** Calls the handler if the job fails, at once if it has. */
    @SuppressWarnings("FutureReturnValueIgnored")
    public void onFail(Function1<Exception, BoxedUnit> handler) {
        finalValue.whenComplete((value, failure) -> {
            if (failure != null) {
                handler.apply((Exception) failure);
            }
        });
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The result takes the failure.
    public <T> PartialResult<T> map(Function1<R, T> f) {
        PartialResult<T> mapped = new PartialResult<>(f.apply(initialValue), isFinal);
        if (!isFinal) {
            finalValue.thenApply(f::apply).whenComplete((value, failure) -> {
                if (failure == null) {
                    mapped.finalValue.complete(value);
                } else {
                    mapped.finalValue.completeExceptionally(requireNonNull(failure.getCause()));
                }
            });
        }
        return mapped;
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
