package org.apache.spark.api.java;

import dev.quickmatch.driver.Dataset;
import org.jspecify.annotations.Nullable;

/** The base of the RDD classes. */
public abstract class AbstractJavaRDDLike<T extends @Nullable Object, This extends JavaRDDLike<T, This>>
        implements JavaRDDLike<T, This> {
    private static final long serialVersionUID = 1L;

    /** Null in the copy that a task gets if a function captures the RDD. */
    private final transient @Nullable Dataset dataset;

    AbstractJavaRDDLike(Dataset dataset) {
        this.dataset = dataset;
    }

    final Dataset data() {
        if (dataset == null) {
            throw Dataset.usedInTask();
        }
        return dataset;
    }

    @Override
    public String toString() {
        return String.valueOf(dataset);
    }
}
