/** Internal. Seeded input, equal on every machine and for every engine. */
@NullMarked
package dev.quickmatch.benchmarks.input;

import org.jspecify.annotations.NullMarked;
