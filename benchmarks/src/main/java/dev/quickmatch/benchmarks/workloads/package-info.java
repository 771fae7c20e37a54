/** Internal. Ordinary Spark programs, tuned for no engine. Beside each is its floor: the same functions, called from hand-written loops. */
@NullMarked
package dev.quickmatch.benchmarks.workloads;

import org.jspecify.annotations.NullMarked;
