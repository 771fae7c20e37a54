/** Short programs to learn from. They use only Spark's API, and {@code bin/run-example} runs each by its name. */
@NullMarked
package dev.quickmatch.examples;

import org.jspecify.annotations.NullMarked;
