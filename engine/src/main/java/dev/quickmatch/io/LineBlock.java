package dev.quickmatch.io;

/** Lines of ASCII that were not decoded, each after a line feed. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record LineBlock(byte[] bytes, int lines) {}
