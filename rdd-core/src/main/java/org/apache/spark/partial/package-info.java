/** Answers that come before their job has ended. */
@NullMarked
package org.apache.spark.partial;

import org.jspecify.annotations.NullMarked;
