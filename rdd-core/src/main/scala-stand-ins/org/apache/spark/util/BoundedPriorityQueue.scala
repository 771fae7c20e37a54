package org.apache.spark.util

import dev.quickmatch.base.Internal
import org.apache.spark.ScalaVersion._

/** Keeps the greatest `maxSize` of what it is given, in no order. */
@Internal
@SerialVersionUID(1L)
class BoundedPriorityQueue[A](maxSize: Int)(implicit ord: Ordering[A])
    extends Iterable[A]
    with GrowsByOne[A]
    with Serializable {
  private val kept = new java.util.PriorityQueue[A](maxSize.max(1), ord)

  override def addOne(item: A): this.type = {
    kept.add(item)
    if (kept.size > maxSize) kept.poll()
    this
  }

  override def clear(): Unit = kept.clear()

  override def iterator: Iterator[A] = kept.iterator.asScala

  override def size: Int = kept.size
}
