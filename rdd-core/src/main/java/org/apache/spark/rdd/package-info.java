/** The RDD that the Java classes wrap. It gives the engine's operations the API's types. */
@NullMarked
package org.apache.spark.rdd;

import org.jspecify.annotations.NullMarked;
