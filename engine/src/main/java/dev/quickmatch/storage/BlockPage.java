package dev.quickmatch.storage;

import java.util.List;

/**
 * A bounded part of a cached partition, on its way to another executor.
 *
 * @param last whether the partition ends with it
 */
public record BlockPage(List<byte[]> chunks, long records, boolean last) {}
