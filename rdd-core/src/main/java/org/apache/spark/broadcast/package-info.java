/** Values that are sent to each executor once. */
@NullMarked
package org.apache.spark.broadcast;

import org.jspecify.annotations.NullMarked;
