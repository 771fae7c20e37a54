package org.apache.spark.broadcast

import org.apache.spark.internal.Logging

import scala.reflect.ClassTag

/** A read-only value that functions can capture cheaply: each executor fetches it once, on first use. */
@SerialVersionUID(1L)
abstract class Broadcast[T] private[spark] (val id: Long) extends Serializable with Logging {

  /** The class tag is not needed. */
  def this(id: Long, tag: ClassTag[T]) = this(id)

  def value: T

  /** Drops the executors' copies. They fetch it again if it is used again. */
  def unpersist(): Unit = unpersist(false)

  /** No task that starts after this call sees an old copy, whether or not it is `blocking`. */
  def unpersist(blocking: Boolean): Unit

  /** Drops every copy, the driver's too. The broadcast cannot be used afterwards. */
  def destroy(): Unit = destroy(false)

  def destroy(blocking: Boolean): Unit

  override def toString: String = s"Broadcast($id)"
}
