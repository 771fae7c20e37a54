package org.apache.spark.util.random

import dev.quickmatch.base.Internal

/** A seed gives the same numbers each time, but not Spark's. Seeds that are close give numbers that are not. */
@Internal
class XORShiftRandom(init: Long) extends java.util.Random(new java.util.SplittableRandom(init).nextLong()) {
  def this() = this(System.nanoTime)
}
