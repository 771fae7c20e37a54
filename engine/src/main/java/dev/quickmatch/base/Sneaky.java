package dev.quickmatch.base;

/** Lets a checked exception pass unwrapped, as Spark's API does and as iterators over users' functions must. */
public final class Sneaky {
    private Sneaky() {}

    /** Never returns; write {@code throw Sneaky.rethrow(e)}. */
    public static RuntimeException rethrow(Throwable failure) {
        return Sneaky.<RuntimeException>throwAs(failure);
    }

    @SuppressWarnings("unchecked")
    private static <T extends Throwable> RuntimeException throwAs(Throwable failure) throws T {
        throw (T) failure;
    }
}
