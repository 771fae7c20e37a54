/** Programs whose data is several times their executors' heap. Each checks its own answer. */
@NullMarked
package dev.quickmatch.benchmarks.large;

import org.jspecify.annotations.NullMarked;
