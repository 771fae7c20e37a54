/** The names by which programs choose a serialiser, and their way to set up Kryo. */
@NullMarked
package org.apache.spark.serializer;

import org.jspecify.annotations.NullMarked;
