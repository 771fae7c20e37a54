package org.apache.spark.util

import dev.quickmatch.base.Internal

import scala.collection.immutable.ArraySeq

/** A stand-in that only the libraries of Spark 4 link against. */
@Internal
object ArrayImplicits {
  @Internal
  implicit class SparkArrayOps[T](items: Array[T]) {
    def toImmutableArraySeq: ArraySeq[T] = if (items eq null) null else ArraySeq.unsafeWrapArray(items)
  }
}
