package dev.quickmatch.memory;

/** Marks a record's part that holds no data in the heap, and whose fields lead only into the engine. */
public interface ExcludedFromSize {}
