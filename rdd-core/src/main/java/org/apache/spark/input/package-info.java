/** What {@code binaryFiles} gives for each file. */
@NullMarked
package org.apache.spark.input;

import org.jspecify.annotations.NullMarked;
