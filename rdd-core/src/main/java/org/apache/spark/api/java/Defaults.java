package org.apache.spark.api.java;

import java.util.concurrent.ThreadLocalRandom;

/** The arguments that the shorter overloads leave out. */
final class Defaults {
    static final double CONFIDENCE = 0.95;
    static final int PIPE_BUFFER_BYTES = 8192;

    private Defaults() {}

    static long seed() {
        return ThreadLocalRandom.current().nextLong();
    }
}
