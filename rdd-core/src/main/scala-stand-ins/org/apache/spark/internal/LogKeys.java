package org.apache.spark.internal;

import dev.quickmatch.base.Internal;

/** The names under which GraphX, ALS and FP-growth log values. */
@Internal
public enum LogKeys implements LogKey {
    FEATURE_NAME,
    NUM_ITERATIONS,
    PATH,
    TOTAL_TIME
}
