package org.apache.spark.util.collection

import org.apache.spark.ScalaVersion._

/** The values of one key, as the engine has grouped them. Programs that print a group on Scala 2.12 show this name. */
@SerialVersionUID(1L)
private[spark] final class CompactBuffer[T](values: java.util.List[T]) extends Seq[T] with Serializable {
  override def apply(index: Int): T = values.get(index)

  override def length: Int = values.size

  override def isEmpty: Boolean = values.isEmpty

  override def iterator: Iterator[T] = values.iterator.asScala
}
