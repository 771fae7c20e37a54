package differential.kinds;

/** What a program must know of a {@link Kind} to get a well-defined and right answer from Spark. */
public enum Trait {
    /** It has an {@code equals} by value, and equal values have the same description. */
    KEY,
    /** A key whose natural order agrees with its {@code equals}. */
    SORTABLE,
    /** A key whose hash holds in one JVM only, so that its partition is open. */
    LOCAL_HASH,
    /** Spark's Kryo fails on it or corrupts it. */
    JAVA_ONLY,
    /** Java serialisation fails on it or corrupts it, so it is also unfit for functions and object files. */
    KRYO_ONLY,
    /** A copy differs from the original by design, so the answer depends on whether the engine makes one. */
    CHANGED_BY_COPYING
}
