/** Resources other than cores and memory. Quickmatch assigns none. */
@NullMarked
package org.apache.spark.resource;

import org.jspecify.annotations.NullMarked;
