package dev.quickmatch.io;

/** Lines of ASCII that were not decoded, with a line feed between each two. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record LineBlock(byte[] bytes, int lines) {}
