/** Spark's Java RDD API. These classes only build plans and delegate. */
@NullMarked
package org.apache.spark.api.java;

import org.jspecify.annotations.NullMarked;
