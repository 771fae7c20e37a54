package dev.quickmatch.executor;

/**
 * What the engine needs of an accumulator. Each task adds to a copy of its own, which the driver merges into the
 * original. Every method may be the program's code.
 */
public interface MergeableAccumulator<A extends MergeableAccumulator<A>> {
    /** The same in the original and in all its copies. */
    long id();

    boolean isZero();

    /** Must leave it zero. */
    void reset();

    /** Not named {@code merge}, since a class compiled against Spark would lack the bridge method for that. */
    void mergeCopy(A copy);
}
