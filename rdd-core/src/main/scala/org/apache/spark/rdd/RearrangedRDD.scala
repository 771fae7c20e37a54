package org.apache.spark.rdd

import org.apache.spark.Dependency
import org.apache.spark.NarrowDependency
import org.apache.spark.Partition
import org.apache.spark.RangeDependency
import org.apache.spark.SparkContext
import org.apache.spark.TaskContext

import scala.collection.mutable.ArrayBuffer
import scala.reflect.ClassTag

/** Some partitions of the parent that has the place `dependency` among the dependencies. */
@SerialVersionUID(1L)
private final class ParentPartitions(
    override val index: Int,
    val dependency: Int,
    val parts: List[Partition],
    val hosts: List[String] = Nil)
    extends Partition

/** Each partition is the concatenation of some of one parent's. */
private[spark] abstract class RearrangedRDD[T: ClassTag](sc: SparkContext) extends RDD[T](sc, Nil) {
  override def compute(split: Partition, context: TaskContext): Iterator[T] = {
    val own = split.asInstanceOf[ParentPartitions]
    own.parts.iterator.flatMap(parent[T](own.dependency).iterator(_, context))
  }

  override def getPreferredLocations(split: Partition): Seq[String] = {
    val own = split.asInstanceOf[ParentPartitions]
    if (own.hosts.nonEmpty) own.hosts else own.parts.flatMap(parent[T](own.dependency).preferredLocations).distinct
  }

  private[rdd] final def onlyParent(rdd: RDD[T]): Seq[Dependency[_]] =
    List(new ListedDependency(rdd, partitions.map(_.asInstanceOf[ParentPartitions].parts.map(_.index))))
}

private final class ListedDependency[T](parent: RDD[T], reads: Array[List[Int]]) extends NarrowDependency[T](parent) {
  override def getParents(partitionId: Int): Seq[Int] = reads(partitionId)
}

/** The partitions of the RDDs, one RDD after another, even if all have the same partitioner. */
class UnionRDD[T: ClassTag](sc: SparkContext, var rdds: Seq[RDD[T]]) extends RearrangedRDD[T](sc) {
  override def getPartitions: Array[Partition] =
    rdds.zipWithIndex
      .flatMap { case (rdd, place) => rdd.partitions.map((place, _)) }
      .zipWithIndex
      .map { case ((place, part), index) => new ParentPartitions(index, place, List(part)) }
      .toArray[Partition]

  override def getDependencies: Seq[Dependency[_]] =
    rdds.zip(rdds.scanLeft(0)(_ + _.getNumPartitions)).map { case (rdd, start) =>
      new RangeDependency(rdd, 0, start, rdd.getNumPartitions)
    }

  override def clearDependencies(): Unit = rdds = null
}

/** Those partitions of the parent whose indexes the function accepts. The others are never computed. */
class PartitionPruningRDD[T: ClassTag](
    @transient private[this] var prev: RDD[T],
    @transient private[this] val partitionFilterFunc: Int => Boolean)
    extends RearrangedRDD[T](prev.context) {

  override def getPartitions: Array[Partition] =
    prev.partitions.filter(part => partitionFilterFunc(part.index)).zipWithIndex.map { case (part, index) =>
      new ParentPartitions(index, 0, List(part))
    }

  override def getDependencies: Seq[Dependency[_]] = onlyParent(prev)

  override def clearDependencies(): Unit = prev = null
}

object PartitionPruningRDD {
  def create[T](rdd: RDD[T], partitionFilterFunc: Int => Boolean): PartitionPruningRDD[T] =
    new PartitionPruningRDD(rdd, partitionFilterFunc)(rdd.elementClassTag)
}

/** A program's own way to group partitions in `coalesce`. */
trait PartitionCoalescer {
  def coalesce(maxPartitions: Int, parent: RDD[_]): Array[PartitionGroup]
}

/** The partitions that become one, and the host on which it is best computed. */
class PartitionGroup(val prefLoc: Option[String] = None) {
  val partitions: ArrayBuffer[Partition] = ArrayBuffer.empty

  def numPartitions: Int = partitions.size
}

private final class CoalescedRDD[T: ClassTag](
    @transient private[this] var prev: RDD[T],
    most: Int,
    @transient private[this] val coalescer: PartitionCoalescer)
    extends RearrangedRDD[T](prev.context) {

  override def getPartitions: Array[Partition] =
    coalescer.coalesce(most, prev).zipWithIndex.map { case (group, index) =>
      new ParentPartitions(index, 0, group.partitions.toList, group.prefLoc.toList)
    }

  override def getDependencies: Seq[Dependency[_]] = onlyParent(prev)

  override def clearDependencies(): Unit = prev = null
}

/** The parent's partitions, each with the hosts that it prefers. */
private[spark] final class LocatedRDD[T: ClassTag](
    @transient private[this] val prev: RDD[T],
    @transient private[this] val hosts: IndexedSeq[Seq[String]])
    extends RearrangedRDD[T](prev.context) {

  override def getPartitions: Array[Partition] = prev.partitions.map { part =>
    new ParentPartitions(part.index, 0, List(part), hosts.lift(part.index).toList.flatten)
  }

  override def getDependencies: Seq[Dependency[_]] = onlyParent(prev)
}
