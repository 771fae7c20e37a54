package dev.quickmatch.io;

import java.util.List;

/**
 * A range of a file. It owns the lines that begin after its first byte and no later than just past its last, and the
 * first split also owns the first line.
 *
 * @param uri the file, in its escaped form
 * @param hosts where its bytes are
 */
public record TextSplit(String uri, long start, long length, List<String> hosts) {}
