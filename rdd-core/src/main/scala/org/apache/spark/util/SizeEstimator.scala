package org.apache.spark.util

import dev.quickmatch.memory.RecordSizer

object SizeEstimator {

  /** The bytes of heap that the object and all that it refers to take, as the engine's cache would count them. */
  def estimate(obj: AnyRef): Long = new RecordSizer().weigh(obj)
}
