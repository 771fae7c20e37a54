package org.apache.spark.api.java;

import dev.quickmatch.driver.AsyncAction;
import dev.quickmatch.driver.Dataset;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** The engine's asynchronous action, under the API's type. */
final class FutureAction<T extends @Nullable Object> extends AsyncAction<T> implements JavaFutureAction<T> {
    FutureAction(Dataset data, Callable<T> action) {
        super(action);
        start(data.driver());
    }
}
