package org.apache.spark.rdd

import dev.quickmatch.driver.operations.Sorting
import dev.quickmatch.shuffle.KeyOrder
import org.apache.spark.Partitioner
import org.apache.spark.internal.Logging

import scala.reflect.ClassTag

/** The operations of an RDD of pairs whose keys have an order. */
class OrderedRDDFunctions[K: Ordering: ClassTag, V: ClassTag, P <: Product2[K, V]: ClassTag](self: RDD[P])
    extends Logging
    with Serializable {

  private def order(ascending: Boolean) = new KeyOrder(Ordering[K], ascending)

  private def pairs = new PairFunctions(OrderedRDDFunctions.asTuples[K, V](self))

  /** Runs a job now, to sample the keys. */
  def sortByKey(ascending: Boolean = true, numPartitions: Int = self.getNumPartitions): RDD[(K, V)] =
    pairs.sortByKey(order(ascending), numPartitions)

  def repartitionAndSortWithinPartitions(partitioner: Partitioner): RDD[(K, V)] =
    pairs.sortWithinPartitions(partitioner, order(true))

  /** Both bounds are included. Of an RDD that is sorted in this order, only the partitions in the range are read. */
  def filterByRange(lower: K, upper: K): RDD[P] =
    if (self.recordClass == classOf[(_, _)]) {
      EngineRDD.like(self, Sorting.filterByRange(self.engineRdd, order(true), lower, upper))
    } else {
      val ordering = Ordering[K]
      self.filter(pair => ordering.gteq(pair._1, lower) && ordering.lteq(pair._1, upper))
    }
}

private[spark] object OrderedRDDFunctions {

  /** The engine's pairs are tuples, though a few signatures take any `Product2`. */
  def asTuples[K, V](pairs: RDD[_ <: Product2[K, V]]): RDD[(K, V)] =
    if (pairs.recordClass == classOf[(_, _)]) pairs.asInstanceOf[RDD[(K, V)]]
    else pairs.asInstanceOf[RDD[Product2[K, V]]].mapPartitions(_.map(pair => (pair._1, pair._2)), true)
}
