package org.apache.spark.util

import dev.quickmatch.base.Internal

@Internal
object Utils {
  val random: java.util.Random = new java.util.Random
}
