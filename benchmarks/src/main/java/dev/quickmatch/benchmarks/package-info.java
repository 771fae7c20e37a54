/** Internal. The command behind {@code benchmarks/run}: it starts a JVM for each engine and workload, and compares. */
@NullMarked
package dev.quickmatch.benchmarks;

import org.jspecify.annotations.NullMarked;
