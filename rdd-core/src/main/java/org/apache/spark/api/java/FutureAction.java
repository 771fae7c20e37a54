package org.apache.spark.api.java;

import static org.apache.spark.api.java.Untyped.records;

import dev.quickmatch.driver.coordination.AsyncAction;
import java.util.concurrent.Callable;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;

/** The engine's asynchronous action, under the API's type. */
final class FutureAction<T extends @Nullable Object> extends AsyncAction<T> implements JavaFutureAction<T> {
    FutureAction(RDD<?> rdd, Callable<T> action) {
        super(action);
        records(rdd).startAsync(this);
    }
}
