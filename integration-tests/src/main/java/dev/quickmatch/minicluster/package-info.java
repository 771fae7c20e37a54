/** Internal. A real HDFS and YARN in one JVM, for {@code bin/mini-cluster} and for tests. */
@NullMarked
package dev.quickmatch.minicluster;

import org.jspecify.annotations.NullMarked;
