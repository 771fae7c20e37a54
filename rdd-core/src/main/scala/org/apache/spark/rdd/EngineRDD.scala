package org.apache.spark.rdd

import dev.quickmatch.base.Internal
import dev.quickmatch.driver.operations.RddHandle
import dev.quickmatch.executor.RunningTaskContext
import dev.quickmatch.plan.Op
import dev.quickmatch.storage.BlockId
import org.apache.spark.Dependency
import org.apache.spark.NarrowDependency
import org.apache.spark.OneToOneDependency
import org.apache.spark.Partition
import org.apache.spark.Partitioner
import org.apache.spark.RangeDependency
import org.apache.spark.ScalaVersion._
import org.apache.spark.ShuffleDependency
import org.apache.spark.SparkContext
import org.apache.spark.TaskContext

import java.io.ObjectOutputStream

/**
 * An RDD that the engine computes, as the result of every built-in operation is. A task's copy holds no lineage.
 *
 * A program may extend a public subclass such as `HadoopRDD`. Its object then is an RDD of its own, and what it
 * inherits reads the engine's.
 */
@Internal
@SerialVersionUID(1L)
private[spark] class EngineRDD[T] private[rdd] (
    sc: SparkContext,
    planned: RddHandle,
    exactClass: Class[_],
    records: Class[_])
    extends RDD[T](sc, null, planned, exactClass, records) {

  private val computed: RDD[T] = if (isBuiltIn) this else EngineRDD(sc, planned, records)

  @transient private[this] val onDriver = true
  private[this] var shippedPartitioner: Option[Partitioner] = _

  override def partitioner: Option[Partitioner] =
    if (onDriver) Option(computed.engineRdd.partitioner.asInstanceOf[Partitioner]) else shippedPartitioner

  override def getPartitions: Array[Partition] =
    if (!isBuiltIn) computed.partitions.clone()
    else {
      val all = new Array[Partition](engineRdd.partitions)
      java.util.Arrays.setAll[Partition](all, (index: Int) => new EnginePartition(id, index))
      all
    }

  override def getPreferredLocations(split: Partition): Seq[String] =
    computed.engineRdd.hosts(split.index).asScala.toList

  override def getDependencies: Seq[Dependency[_]] =
    engineRddEdges.zipWithIndex.map { case (edge, input) =>
      val parent = EngineRDD[Product2[Any, Any]](context, engineRdd.parentOf(edge), classOf[AnyRef])
      edge.op match {
        case null if edge.shuffle ne null =>
          new ShuffleDependency[Any, Any, Any](parent, Partitioner.of(edge.shuffle.partitioner), edge.shuffle.shuffle)
        case union: Op.Union => new RangeDependency(parent, 0, union.starts.get(input), parent.getNumPartitions)
        case op @ (_: Op.Gather | _: Op.Product) => new RearrangedDependency(parent, op, input)
        case _ => new OneToOneDependency(parent)
      }
    }

  private def engineRddEdges = if (isBuiltIn) engineRdd.edges.asScala.toList else Nil

  override def compute(split: Partition, context: TaskContext): Iterator[T] = TaskContext.taskOf(context) match {
    case null => computed.iterator(split, context)
    case task =>
      val block = new BlockId(computed.id, split.index)
      val opened = task.open(block)
      if (!opened.isPresent) throw RunningTaskContext.undeclared(block)
      opened.get.asScala.asInstanceOf[Iterator[T]]
  }

  private def writeObject(out: ObjectOutputStream): Unit = {
    shippedPartitioner = partitioner
    out.defaultWriteObject()
  }
}

@Internal
private[spark] object EngineRDD {

  /** The API's object for an RDD of the engine. An operation that had nothing to do gives back the one that it got. */
  def apply[T](sc: SparkContext, handle: RddHandle, records: Class[_]): RDD[T] = handle.wrapper match {
    case null => view(sc, handle, records)
    case known => known.asInstanceOf[RDD[T]]
  }

  /** A further object for the same RDD, whose actions give arrays of another class. */
  def view[T](sc: SparkContext, handle: RddHandle, records: Class[_]): RDD[T] =
    new EngineRDD[T](sc, handle, classOf[EngineRDD[_]], records)

  /** An RDD with the same class of records as `from`. */
  def like[T](from: RDD[T], handle: RddHandle): RDD[T] = apply(from.context, handle, from.recordClass)

  def pairs[K, V](from: RDD[_], handle: RddHandle): RDD[(K, V)] = apply(from.context, handle, classOf[(_, _)])
}

@SerialVersionUID(1L)
private final class EnginePartition(private val rdd: Int, override val index: Int) extends Partition {
  override def equals(other: Any): Boolean = other match {
    case partition: EnginePartition => partition.rdd == rdd && partition.index == index
    case _ => false
  }

  override def hashCode(): Int = 31 * rdd + index
}

private final class RearrangedDependency[T](parent: RDD[T], op: Op, input: Int) extends NarrowDependency[T](parent) {
  override def getParents(partitionId: Int): Seq[Int] = op.partitionsOf(input, partitionId).toList
}
