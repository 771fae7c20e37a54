/**
 * The context, settings, partitioners, the status tracker and the context of a task, under the names that Spark
 * programs link against.
 */
@NullMarked
package org.apache.spark;

import org.jspecify.annotations.NullMarked;
