/**
 * Internal. Aggregates, groups, joins and sorts records within the memory budget, and moves them between stages.
 *
 * <p>A record of a keyed operation is a {@link scala.Tuple2}. Every operation's output order follows from its input
 * order, so a recomputed partition equals the lost one.
 */
@NullMarked
package dev.quickmatch.shuffle;

import org.jspecify.annotations.NullMarked;
