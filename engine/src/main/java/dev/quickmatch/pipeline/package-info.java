/**
 * Internal. Turns one stage of a plan into running code.
 *
 * <p>A run of per-record operators becomes one loop that pushes each record through them all. Where the consumer
 * pulls, as {@code mapPartitions}, tables and the cache do, the same operators work as iterators.
 */
@NullMarked
package dev.quickmatch.pipeline;

import org.jspecify.annotations.NullMarked;
