/** Internal. What the hand-written loops share: two threads, a line reader and unboxed tables. */
@NullMarked
package dev.quickmatch.benchmarks.floor;

import org.jspecify.annotations.NullMarked;
