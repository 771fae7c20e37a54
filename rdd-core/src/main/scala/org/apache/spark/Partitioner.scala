package org.apache.spark

import dev.quickmatch.base.Internal
import dev.quickmatch.driver.operations.ByKey
import dev.quickmatch.driver.operations.Sorting
import dev.quickmatch.plan.KeyPartitioner
import dev.quickmatch.plan.KeyRangePartitioner
import dev.quickmatch.plan.RangePartitioning
import dev.quickmatch.shuffle.KeyOrder
import org.apache.spark.rdd.OrderedRDDFunctions
import org.apache.spark.rdd.RDD

import scala.reflect.ClassTag

/** Assigns each key a partition. Equal partitioners must place keys alike: the engine skips a shuffle between them. */
@SerialVersionUID(1L)
abstract class Partitioner extends KeyPartitioner with Serializable {
  override def numPartitions: Int

  /** Returns a number from 0 to `numPartitions - 1`. */
  override def getPartition(key: Any): Int
}

object Partitioner {

  /** The partitioner of a shuffle that names none: the largest that one of the RDDs has, unless it is far too small. */
  def defaultPartitioner(rdd: RDD[_], others: RDD[_]*): Partitioner =
    of(rdd.engineRdd.defaultPartitioner(others.map(_.engineRdd): _*))

  /** The partitioner of a subtraction that names none. */
  @Internal private[spark] def ownPartitioner(rdd: RDD[_]): Partitioner = of(ByKey.ownPartitioner(rdd.engineRdd))

  /** The engine chooses a partitioner that it was given, or else a hash partitioner of its own. */
  @Internal private[spark] def of(chosen: KeyPartitioner): Partitioner = chosen match {
    case own: Partitioner => own
    case _ => new HashPartitioner(chosen.numPartitions)
  }
}

/** Ranges of keys with about equally many records each. Making one runs a job that samples the keys. */
@SerialVersionUID(1L)
class RangePartitioner[K, V] private[spark] (
    private val ranges: KeyRangePartitioner,
    val samplePointsPerPartitionHint: Int)
    extends Partitioner
    with RangePartitioning {

  require(samplePointsPerPartitionHint > 0, s"The sample needs at least one point, not $samplePointsPerPartitionHint")

  /** The engine chooses the size of the sample itself, whatever the hint. */
  def this(
      partitions: Int,
      rdd: RDD[_ <: Product2[K, V]],
      ascending: Boolean = true,
      samplePointsPerPartitionHint: Int = 20)(implicit ordering: Ordering[K], tag: ClassTag[K]) =
    this(
      Sorting.ranges(OrderedRDDFunctions.asTuples(rdd).engineRdd, new KeyOrder(ordering, ascending), partitions),
      samplePointsPerPartitionHint)

  def this(partitions: Int, rdd: RDD[_ <: Product2[K, V]], ascending: Boolean)(implicit
      ordering: Ordering[K],
      tag: ClassTag[K]) = this(partitions, rdd, ascending, 20)

  @Internal private[spark] def this(ranges: KeyRangePartitioner) = this(ranges, 20)

  @Internal override def order(): KeyOrder = ranges.order

  override def numPartitions: Int = ranges.numPartitions

  override def getPartition(key: Any): Int = ranges.getPartition(key)

  override def equals(other: Any): Boolean = other match {
    case partitioner: RangePartitioner[_, _] => partitioner.ranges == ranges
    case _ => false
  }

  override def hashCode(): Int = ranges.hashCode
}
