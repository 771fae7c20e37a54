package org.apache.spark

import org.apache.spark.rdd.RDD

/** How an RDD is made from one of its parents. */
abstract class Dependency[T] extends Serializable {
  def rdd: RDD[T]
}

/** Each partition is made from a few of the parent's, in the same task. */
abstract class NarrowDependency[T](_rdd: RDD[T]) extends Dependency[T] {
  def getParents(partitionId: Int): Seq[Int]

  override def rdd: RDD[T] = _rdd
}

class OneToOneDependency[T](rdd: RDD[T]) extends NarrowDependency[T](rdd) {
  override def getParents(partitionId: Int): List[Int] = List(partitionId)
}

/** The parent's `length` partitions from `inStart` are the child's from `outStart`. */
class RangeDependency[T](rdd: RDD[T], inStart: Int, outStart: Int, length: Int) extends NarrowDependency[T](rdd) {
  override def getParents(partitionId: Int): List[Int] =
    if (partitionId >= outStart && partitionId - outStart < length) List(inStart + partitionId - outStart) else Nil
}

/** Describes a shuffle in `RDD.dependencies`. A subclass of `RDD` cannot make one, and builds on `ShuffledRDD` instead. */
class ShuffleDependency[K, V, C] private[spark] (
    @transient private[this] val parent: RDD[_ <: Product2[K, V]],
    val partitioner: Partitioner,
    val shuffleId: Int)
    extends Dependency[Product2[K, V]] {
  override def rdd: RDD[Product2[K, V]] = parent.asInstanceOf[RDD[Product2[K, V]]]
}
