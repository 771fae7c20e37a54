package org.apache.spark

import org.apache.spark.ScalaVersion._

/** How a `ShuffledRDD` combines the values of a key. */
case class Aggregator[K, V, C](createCombiner: V => C, mergeValue: (C, V) => C, mergeCombiners: (C, C) => C) {

  /** The combiners must fit in memory. */
  def combineValuesByKey(iter: Iterator[_ <: Product2[K, V]], context: TaskContext): Iterator[(K, C)] =
    combine(iter, createCombiner, mergeValue)

  /** The combiners must fit in memory. */
  def combineCombinersByKey(iter: Iterator[_ <: Product2[K, C]], context: TaskContext): Iterator[(K, C)] =
    combine[C](iter, identity, mergeCombiners)

  private def combine[A](pairs: Iterator[Product2[K, A]], first: A => C, next: (C, A) => C): Iterator[(K, C)] = {
    val combiners = new java.util.LinkedHashMap[K, C]
    for (pair <- pairs) {
      val key = pair._1
      combiners.put(key, if (combiners.containsKey(key)) next(combiners.get(key), pair._2) else first(pair._2))
    }
    combiners.entrySet.iterator.asScala.map(entry => (entry.getKey, entry.getValue))
  }
}
