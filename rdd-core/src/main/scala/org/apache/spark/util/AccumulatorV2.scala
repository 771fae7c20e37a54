package org.apache.spark.util

import dev.quickmatch.base.Internal
import dev.quickmatch.executor.MergeableAccumulator
import org.apache.spark.SparkContext
import org.apache.spark.TaskContext

import java.io.InvalidObjectException
import java.io.ObjectInputStream
import java.io.ObjectStreamException

/**
 * A value that tasks add to and the driver reads. Each task gets a copy that starts from zero, and the copy of the
 * attempt that counts is merged into the original once.
 */
@SerialVersionUID(1L)
abstract class AccumulatorV2[IN, OUT] extends MergeableAccumulator[AccumulatorV2[IN, OUT]] with Serializable {
  private var identity: Identity = _

  /** False in whatever was deserialised. */
  @transient private var original = true

  /** True in a copy that is on its way to a task, and false on its way back. */
  private var outbound = false

  override def isZero: Boolean

  def copy(): AccumulatorV2[IN, OUT]

  /** Must leave it zero. */
  override def reset(): Unit

  def add(v: IN): Unit

  def merge(other: AccumulatorV2[IN, OUT]): Unit

  @Internal override final def mergeCopy(copy: AccumulatorV2[IN, OUT]): Unit = merge(copy)

  def value: OUT

  def copyAndReset(): AccumulatorV2[IN, OUT] = {
    val fresh = copy()
    fresh.reset()
    fresh
  }

  /** Programs call `SparkContext.register`. The updates of failed tasks never count. */
  private[spark] def register(sc: SparkContext, name: Option[String], countFailedValues: Boolean): Unit = {
    if (isRegistered) throw new IllegalStateException("This accumulator is registered already")
    identity = new Identity(sc.accumulators.register(this), if (name.isDefined) name.get else null)
  }

  final def isRegistered: Boolean = identity ne null

  private[spark] final def isAtDriverSide: Boolean = original

  override final def id: Long = registered.id

  final def name: Option[String] = Option(registered.name)

  /** For Java serialisation. */
  @throws[ObjectStreamException]
  protected final def writeReplace(): Any =
    if (!original) this
    else {
      if (!isRegistered) {
        throw new InvalidObjectException(
          s"an accumulator of ${getClass.getName} is not registered. Call SparkContext's register with it first.")
      }
      val fresh = copyAndReset()
      if ((fresh eq this) || !fresh.isZero) {
        throw new InvalidObjectException(
          s"${getClass.getName} must give a new accumulator that is zero, from copy() and then reset().")
      }
      fresh.identity = identity
      fresh.original = false
      fresh.outbound = true
      fresh
    }

  override def toString: String = {
    val kind = getClass.getSimpleName
    if (isRegistered) s"$kind(id: $id, name: $name, value: $value)" else s"Un-registered Accumulator: $kind"
  }

  private def registered: Identity =
    if (isRegistered) identity
    else
      throw new IllegalStateException("This accumulator is not registered. Call SparkContext's register with it first.")

  private def readObject(in: ObjectInputStream): Unit = {
    in.defaultReadObject()
    val task = TaskContext.get()
    if (outbound && (task ne null)) {
      outbound = false
      task.registerAccumulator(this)
    }
  }
}

@SerialVersionUID(1L)
private final class Identity(val id: Long, val name: String) extends Serializable
