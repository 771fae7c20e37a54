package org.apache.spark

import dev.quickmatch.codec.closure.JavaSerial
import org.apache.spark.ScalaVersion._

/** How an `Accumulable` of type `R` takes in a `T`, and another `R`. */
trait AccumulableParam[R, T] extends Serializable {

  /** May change and return `r`. */
  def addAccumulator(r: R, t: T): R

  /** May change and return `r1`. */
  def addInPlace(r1: R, r2: R): R

  /** The value that changes nothing when added, such as a vector of zeros as long as `initialValue`. */
  def zero(initialValue: R): R
}

/** How an `Accumulator` adds values of its own type. */
trait AccumulatorParam[T] extends AccumulableParam[T, T] {
  override def addAccumulator(t1: T, t2: T): T = addInPlace(t1, t2)
}

object AccumulatorParam {
  implicit object IntAccumulatorParam extends AccumulatorParam[Int] {
    override def addInPlace(t1: Int, t2: Int): Int = t1 + t2

    override def zero(initialValue: Int): Int = 0
  }

  implicit object LongAccumulatorParam extends AccumulatorParam[Long] {
    override def addInPlace(t1: Long, t2: Long): Long = t1 + t2

    override def zero(initialValue: Long): Long = 0
  }

  implicit object DoubleAccumulatorParam extends AccumulatorParam[Double] {
    override def addInPlace(t1: Double, t2: Double): Double = t1 + t2

    override def zero(initialValue: Double): Double = 0
  }

  implicit object FloatAccumulatorParam extends AccumulatorParam[Float] {
    override def addInPlace(t1: Float, t2: Float): Float = t1 + t2

    override def zero(initialValue: Float): Float = 0
  }

}

/** Adds to a mutable collection. */
@SerialVersionUID(1L)
private final class GrowableParam[R, T](implicit growable: R => Growable[T] with Once[T])
    extends AccumulableParam[R, T] {
  override def addAccumulator(collection: R, term: T): R = {
    growable(collection) += term
    collection
  }

  override def addInPlace(collection: R, other: R): R = {
    growable(collection) ++= growable(other)
    collection
  }

  /** A copy is the only way to another collection of the same kind. */
  override def zero(initialValue: R): R = {
    val copy =
      JavaSerial.read(JavaSerial.write(initialValue), Thread.currentThread.getContextClassLoader).asInstanceOf[R]
    growable(copy).clear()
    copy
  }
}
