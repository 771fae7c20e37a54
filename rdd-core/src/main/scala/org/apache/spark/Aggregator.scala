package org.apache.spark

/** How a `ShuffledRDD` combines the values of a key. */
case class Aggregator[K, V, C](createCombiner: V => C, mergeValue: (C, V) => C, mergeCombiners: (C, C) => C)
