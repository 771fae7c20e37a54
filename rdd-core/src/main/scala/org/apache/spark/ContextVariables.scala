package org.apache.spark

import dev.quickmatch.base.Internal
import dev.quickmatch.driver.coordination.Accumulators
import org.apache.spark.ScalaVersion._
import org.apache.spark.broadcast.Broadcast
import org.apache.spark.rdd.RDD
import org.apache.spark.util.AccumulatorV2
import org.apache.spark.util.CollectionAccumulator
import org.apache.spark.util.DoubleAccumulator
import org.apache.spark.util.LongAccumulator

import scala.reflect.ClassTag

/** The methods of a context that make shared variables. */
private[spark] trait ContextVariables { self: SparkContext =>
  def broadcast[T: ClassTag](value: T): Broadcast[T] = {
    // The Java API gives no tag, and takes an RDD as Spark's does.
    if (value.isInstanceOf[RDD[_]] && (implicitly[ClassTag[T]] ne null)) {
      throw new IllegalArgumentException("An RDD cannot be broadcast. Collect it, and broadcast the records.")
    }
    new EngineBroadcast(driver.broadcast(value))
  }

  @Internal private[spark] def accumulators: Accumulators = driver.accumulators

  def register(acc: AccumulatorV2[_, _]): Unit = register(acc, null)

  def register(acc: AccumulatorV2[_, _], name: String): Unit = acc.register(self, Option(name), false)

  def longAccumulator: LongAccumulator = longAccumulator(null)

  def longAccumulator(name: String): LongAccumulator = registered(new LongAccumulator, name)

  def doubleAccumulator: DoubleAccumulator = doubleAccumulator(null)

  def doubleAccumulator(name: String): DoubleAccumulator = registered(new DoubleAccumulator, name)

  def collectionAccumulator[T]: CollectionAccumulator[T] = collectionAccumulator[T](null)

  def collectionAccumulator[T](name: String): CollectionAccumulator[T] = registered(new CollectionAccumulator[T], name)

  private def registered[A <: AccumulatorV2[_, _]](accumulator: A, name: String): A = {
    register(accumulator, name)
    accumulator
  }

  // The rest are the accumulators of Spark 1.x.

  def accumulator[T](initialValue: T)(implicit param: AccumulatorParam[T]): Accumulator[T] =
    accumulator(initialValue, null)

  def accumulator[T](initialValue: T, name: String)(implicit param: AccumulatorParam[T]): Accumulator[T] =
    new Accumulator(self, initialValue, param, name)

  def accumulable[R, T](initialValue: R)(implicit param: AccumulableParam[R, T]): Accumulable[R, T] =
    accumulable(initialValue, null)

  def accumulable[R, T](initialValue: R, name: String)(implicit param: AccumulableParam[R, T]): Accumulable[R, T] =
    new Accumulable(self, initialValue, param, name)

  /** Tasks add to a mutable collection, such as an `ArrayBuffer` or a `HashSet`. */
  def accumulableCollection[R, T](initialValue: R)(implicit
      growable: R => Growable[T] with Once[T] with java.io.Serializable,
      tag: ClassTag[R]): Accumulable[R, T] = accumulable(initialValue)(new GrowableParam[R, T])
}
