package differential.scalaapi

import org.apache.spark.Dependency
import org.apache.spark.NarrowDependency
import org.apache.spark.OneToOneDependency
import org.apache.spark.Partition
import org.apache.spark.Partitioner
import org.apache.spark.RangeDependency
import org.apache.spark.SparkContext
import org.apache.spark.TaskContext
import org.apache.spark.rdd.RDD
import org.apache.spark.storage.StorageLevel
import scala.reflect.ClassTag

/** Subclasses of `RDD`, in the forms that libraries give them. */
object OwnRDDs {

  /** A partition that carries what its task needs. */
  final case class Slice[T](index: Int, content: T) extends Partition

  def slices[T](contents: Seq[T]): Array[Partition] =
    contents.zipWithIndex.map { case (content, index) => Slice(index, content) }.toArray

  def contentOf[T](split: Partition): T = split.asInstanceOf[Slice[T]].content

  /** Has no parents. */
  class Source[T: ClassTag](sc: SparkContext, @transient private val records: Seq[List[T]]) extends RDD[T](sc, Nil) {
    override protected def getPartitions: Array[Partition] = slices(records)

    override def compute(split: Partition, context: TaskContext): Iterator[T] = contentOf[List[T]](split).iterator
  }

  /** Uses its parent's partitions, and finds the parent through its dependencies. */
  class Mapped[T: ClassTag, U: ClassTag](prev: RDD[T], f: T => U, keepsKeys: Boolean = false) extends RDD[U](prev) {
    override val partitioner: Option[Partitioner] = if (keepsKeys) firstParent[T].partitioner else None

    override protected def getPartitions: Array[Partition] = firstParent[T].partitions

    override def compute(split: Partition, context: TaskContext): Iterator[U] =
      firstParent[T].iterator(split, context).map(f)
  }

  /** Each partition is the parent's partitions of one group, which it carries. */
  final class Regrouped[T: ClassTag](private var prev: RDD[T], groups: Seq[Seq[Int]])
      extends RDD[T](prev.context, Nil) {
    override protected def getDependencies: Seq[Dependency[_]] = List(new Grouping(prev, groups))

    override protected def getPartitions: Array[Partition] = slices(groups.map(_.map(prev.partitions(_)).toList))

    override def compute(split: Partition, context: TaskContext): Iterator[T] =
      contentOf[List[Partition]](split).iterator.flatMap(prev.iterator(_, context))

    override protected def clearDependencies(): Unit = {
      super.clearDependencies()
      prev = null
    }
  }

  final class Grouping[T](parent: RDD[T], groups: Seq[Seq[Int]]) extends NarrowDependency[T](parent) {
    override def getParents(partitionId: Int): Seq[Int] = groups(partitionId)
  }

  /** Reads two parents at once. */
  final class Interleaved[T: ClassTag](left: RDD[T], right: RDD[T])
      extends RDD[T](left.context, List(new OneToOneDependency(left), new OneToOneDependency(right))) {
    override protected def getPartitions: Array[Partition] = slices(left.partitions.toList.zip(right.partitions.toList))

    override def compute(split: Partition, context: TaskContext): Iterator[T] = {
      val (ofLeft, ofRight) = contentOf[(Partition, Partition)](split)
      val lefts = parent[T](0).iterator(ofLeft, context).map(List(_))
      val rights = parent[T](1).iterator(ofRight, context).map(List(_))
      lefts.zipAll(rights, Nil, Nil).flatMap { case (a, b) => a ++ b }
    }
  }

  /** Leaves out its parent's first partition. */
  final class Tail[T: ClassTag](prev: RDD[T])
      extends RDD[T](prev.context, List(new RangeDependency(prev, 1, 0, prev.getNumPartitions - 1))) {
    override protected def getPartitions: Array[Partition] = slices(prev.partitions.toList.tail)

    override def compute(split: Partition, context: TaskContext): Iterator[T] =
      prev.iterator(contentOf[Partition](split), context)
  }

  /** Does not declare the RDD that it reads, which therefore must not need a shuffle to run. */
  final class Undeclared[T: ClassTag](wrapped: RDD[T]) extends RDD[T](wrapped.context, Nil) {
    override protected def getPartitions: Array[Partition] = wrapped.partitions

    override def compute(split: Partition, context: TaskContext): Iterator[T] = wrapped.iterator(split, context)
  }

  /** Takes the place of the RDD that it wraps: it has its dependencies, and calls its `compute`. */
  final class Delegating[T: ClassTag](wrapped: RDD[T]) extends RDD[T](wrapped.context, wrapped.dependencies) {
    override val partitioner: Option[Partitioner] = wrapped.partitioner

    override protected def getPartitions: Array[Partition] = wrapped.partitions

    override def compute(split: Partition, context: TaskContext): Iterator[T] = wrapped.compute(split, context)
  }

  /** Holds each partition as one block, and has the blocks stored in its place, as graph and index libraries do. */
  final class Blocks[T: ClassTag](val blocks: RDD[Array[T]])
      extends RDD[T](blocks.context, List(new OneToOneDependency(blocks))) {
    override val partitioner: Option[Partitioner] = blocks.partitioner

    override protected def getPartitions: Array[Partition] = blocks.partitions

    override def compute(split: Partition, context: TaskContext): Iterator[T] =
      firstParent[Array[T]].iterator(split, context).next().iterator

    override def persist(level: StorageLevel): this.type = {
      blocks.persist(level)
      this
    }

    override def unpersist(blocking: Boolean): this.type = {
      blocks.unpersist(blocking)
      this
    }

    override def getStorageLevel: StorageLevel = blocks.getStorageLevel

    override def checkpoint(): Unit = blocks.checkpoint()

    override def isCheckpointed: Boolean = firstParent[Array[T]].isCheckpointed

    override def getCheckpointFile: Option[String] = blocks.getCheckpointFile

    override def setName(name: String): this.type = {
      blocks.setName(s"blocks of $name")
      this
    }

    override def count(): Long = blocks.map(_.length.toLong).fold(0)(_ + _)
  }
}
