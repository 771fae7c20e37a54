package dev.quickmatch.codec;

/** How a Java serialisation stream describes classes. */
enum Dialect {
    /** In full, as any program expects. */
    STANDARD,
    /** By name alone, which saves most of the time and space of a small stream. Both ends need the same class files. */
    COMPACT
}
