package dev.quickmatch.codec;

/** How a Java serialisation stream describes classes. */
public enum StreamDialect {
    /** In full, as any program expects. */
    STANDARD,
    /**
     * By name alone, which saves most of the time and space of a small stream. Both ends need the same jars. They may
     * run different versions of Java, so the rarer of its classes get an empty name and then their full description.
     */
    COMPACT
}
