package dev.quickmatch.pipeline;

import org.jspecify.annotations.Nullable;

/** Takes records one at a time. */
interface Sink {
    void accept(@Nullable Object record) throws Exception;
}
