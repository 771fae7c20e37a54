package dev.quickmatch.codec;

/**
 * Marks an API's final class for a value that may be absent. Its one field never changes and decides its equality, and
 * no program compares its empty instance by identity.
 */
public interface OptionalValue {}
