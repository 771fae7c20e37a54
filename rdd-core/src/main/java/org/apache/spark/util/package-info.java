/** Accumulators, statistics of numbers, and listeners of tasks. */
@NullMarked
package org.apache.spark.util;

import org.jspecify.annotations.NullMarked;
