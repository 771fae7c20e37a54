package org.apache.spark.util.collection

import dev.quickmatch.base.Internal

import scala.reflect.ClassTag

/** An array that grows at its end. */
@Internal
class PrimitiveVector[@specialized(Long, Int, Double) V: ClassTag](initialSize: Int = 64) {
  // A specialised subclass cannot reach private fields.
  protected var count: Int = 0
  protected var values: Array[V] = _
  values = new Array[V](initialSize)

  def size: Int = count

  def apply(index: Int): V = values(index)

  def +=(value: V): Unit = {
    if (count == values.length) resize(Math.max(8, count * 2))
    values(count) = value
    count += 1
  }

  /** It may be longer than `size`, unless it has been trimmed. */
  def array: Array[V] = values

  def trim(): PrimitiveVector[V] = resize(count)

  protected def resize(length: Int): PrimitiveVector[V] = {
    val old = values
    values = new Array[V](length)
    System.arraycopy(old, 0, values, 0, count)
    this
  }
}
