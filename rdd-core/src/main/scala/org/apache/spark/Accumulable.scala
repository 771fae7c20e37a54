package org.apache.spark

import org.apache.spark.util.AccumulatorV2

/** The accumulator of Spark 1.x: tasks add terms of type `T`, and the driver reads a value of type `R`. */
@SerialVersionUID(1L)
class Accumulable[R, T] private[spark] (
    context: SparkContext,
    initialValue: R,
    param: AccumulableParam[R, T],
    label: String)
    extends Serializable {

  private val total = new Total(initialValue, param)
  context.register(total, label)

  /** Belongs to the running context. */
  def this(initialValue: R, param: AccumulableParam[R, T]) =
    this(SparkContext.getOrCreate(), initialValue, param, null)

  def id: Long = total.id

  def name: Option[String] = total.name

  def zero: R = total.param.zero(total.current)

  def add(term: T): Unit = total.add(term)

  def +=(term: T): Unit = add(term)

  def merge(term: R): Unit = total.addAll(term)

  def ++=(term: R): Unit = merge(term)

  /** Only the driver can read it. */
  def value: R = {
    checkOnDriver()
    total.current
  }

  /** In a task, what that task has added. */
  def localValue: R = total.current

  /** Only the driver can set it. */
  def setValue(newValue: R): Unit = {
    checkOnDriver()
    total.current = newValue
  }

  def value_=(newValue: R): Unit = setValue(newValue)

  override def toString: String = String.valueOf(total.current)

  private def checkOnDriver(): Unit = if (!total.isAtDriverSide) {
    throw new UnsupportedOperationException(
      "A task can only add to an accumulator. Read or set its value on the driver.")
  }
}

/** The accumulator of Spark 1.x, whose terms have the type of its value. */
@SerialVersionUID(1L)
class Accumulator[T] private[spark] (context: SparkContext, initialValue: T, param: AccumulatorParam[T], label: String)
    extends Accumulable[T, T](context, initialValue, param, label) {

  /** Belongs to the running context. */
  def this(initialValue: T, param: AccumulatorParam[T]) = this(SparkContext.getOrCreate(), initialValue, param, null)
}

@SerialVersionUID(1L)
private final class Total[R, T](var current: R, val param: AccumulableParam[R, T]) extends AccumulatorV2[T, R] {
  private[this] var untouched = false

  override def isZero: Boolean = untouched

  /** It shares the value, which the reset that always follows replaces. */
  override def copy(): Total[R, T] = new Total(current, param)

  override def reset(): Unit = {
    current = param.zero(current)
    untouched = true
  }

  override def add(term: T): Unit = {
    current = param.addAccumulator(current, term)
    untouched = false
  }

  def addAll(other: R): Unit = {
    current = param.addInPlace(current, other)
    untouched = false
  }

  override def merge(other: AccumulatorV2[T, R]): Unit = addAll(other.value)

  override def value: R = current
}
