package dev.quickmatch.io;

import java.util.Objects;
import java.util.stream.Stream;

/** Looks through the layers in which Hadoop wraps a failure. */
final class Causes {
    /** A chain may be a loop. */
    private static final int DEEPEST = 20;

    private Causes() {}

    /** Whether the failure or one of its causes is of one of the classes. */
    static boolean include(Throwable failure, Class<?>... classes) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(DEEPEST)
                .anyMatch(cause -> Stream.of(classes).anyMatch(type -> type.isInstance(cause)));
    }
}
