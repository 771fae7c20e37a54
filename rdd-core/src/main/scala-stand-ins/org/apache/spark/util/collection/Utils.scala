package org.apache.spark.util.collection

import dev.quickmatch.base.Internal
import org.apache.spark.ScalaVersion._

@Internal
object Utils {

  /** The inputs are each in order already. */
  def mergeOrdered[T](inputs: Iterable[Once[T]])(implicit ord: Ordering[T]): Iterator[T] =
    inputs.iterator.flatMap(_.iterator).toVector.sorted.iterator

  def toMapWithIndex[K](keys: Iterable[K]): Map[K, Int] = keys.iterator.zipWithIndex.toMap
}
