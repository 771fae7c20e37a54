package org.apache.spark.rdd

import org.apache.spark.FutureAction
import org.apache.spark.SimpleFutureAction
import org.apache.spark.internal.Logging

import scala.collection.mutable.ArrayBuffer
import scala.reflect.ClassTag

/** Actions that return as soon as their first job is submitted. */
class AsyncRDDActions[T: ClassTag](self: RDD[T]) extends Serializable with Logging {
  def countAsync(): FutureAction[Long] = SimpleFutureAction.start(self)(self.count())

  def collectAsync(): FutureAction[Seq[T]] = SimpleFutureAction.start(self)(self.collect().toSeq)

  def takeAsync(num: Int): FutureAction[Seq[T]] =
    SimpleFutureAction.start(self)((ArrayBuffer.empty[T] ++= self.take(num)).toSeq)

  def foreachAsync(f: T => Unit): FutureAction[Unit] = SimpleFutureAction.start(self)(self.foreach(f))

  def foreachPartitionAsync(f: Iterator[T] => Unit): FutureAction[Unit] =
    SimpleFutureAction.start(self)(self.foreachPartition(f))
}
