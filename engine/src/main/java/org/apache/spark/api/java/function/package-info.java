/** The functions that programs pass to RDDs. They travel to executors, so what they capture must be serialisable. */
@NullMarked
package org.apache.spark.api.java.function;

import org.jspecify.annotations.NullMarked;
