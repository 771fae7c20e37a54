/** Listeners of tasks. */
@NullMarked
package org.apache.spark.util;

import org.jspecify.annotations.NullMarked;
