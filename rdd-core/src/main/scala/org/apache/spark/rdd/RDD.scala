package org.apache.spark.rdd

import dev.quickmatch.base.Internal
import dev.quickmatch.driver.coordination.Lifecycle
import dev.quickmatch.driver.operations.Actions
import dev.quickmatch.driver.operations.RddHandle
import dev.quickmatch.storage.BlockId
import org.apache.spark.Dependency
import org.apache.spark.OneToOneDependency
import org.apache.spark.Partition
import org.apache.spark.Partitioner
import org.apache.spark.ScalaVersion._
import org.apache.spark.SparkConf
import org.apache.spark.SparkContext
import org.apache.spark.TaskContext
import org.apache.spark.WritableFactory
import org.apache.spark.api.java.JavaRDD
import org.apache.spark.internal.Logging
import org.apache.spark.storage.StorageLevel
import org.jspecify.annotations.NullUnmarked

import scala.language.implicitConversions
import scala.reflect.ClassTag

/**
 * A resilient distributed dataset: records in partitions, with the lineage that recomputes a lost one.
 *
 * A subclass lists its partitions in `getPartitions` and makes the records of one in `compute`. Each task gets a copy
 * of it, in which only `id`, `partitioner`, `dependencies`, `iterator` and the subclass's own members work.
 *
 * @param builtIn the engine's RDD that this one is, if its class is exactly `builtInClass`
 * @param recordClass stands for the class tag, whose classes a Java job then need not load
 */
@SerialVersionUID(1L)
@NullUnmarked
abstract class RDD[T] private[rdd] (
    @transient private[this] val owner: SparkContext,
    @transient private[this] var declared: Seq[Dependency[_]],
    builtIn: RddHandle,
    builtInClass: Class[_],
    private[spark] final val recordClass: Class[_])
    extends Serializable
    with Logging
    with RDDTransformations[T]
    with RDDActions[T] {

  def this(_sc: SparkContext, deps: Seq[Dependency[_]])(implicit tag: ClassTag[T]) =
    this(_sc, deps, null, null, tag.runtimeClass)

  /** Each partition is made from the parent's of the same index. */
  def this(oneParent: RDD[_])(implicit tag: ClassTag[T]) =
    this(oneParent.context, List(new OneToOneDependency(oneParent)))

  private[rdd] final val isBuiltIn: Boolean = getClass eq builtInClass

  @transient private[this] val handle: RddHandle = if (isBuiltIn) builtIn else Subclass.register(this, owner)
  handle.setWrapper(this)

  @transient @volatile private[this] var knownPartitions: Array[Partition] = _

  /** Not transient, so that a task's copy finds its parents. */
  @volatile private[this] var knownDependencies: Seq[Dependency[_]] = _

  /** Unique within the context. */
  val id: Int = handle.id

  /** Runs in a task. It reads a parent through that parent's `iterator`. */
  def compute(split: Partition, context: TaskContext): Iterator[T]

  /** Called once, on the driver. Each partition's `index` must be its place in the array. */
  protected def getPartitions: Array[Partition]

  /** Called once, on the driver. */
  protected def getDependencies: Seq[Dependency[_]] = declared

  /** The hosts on which a partition is cheapest to compute. */
  protected def getPreferredLocations(split: Partition): Seq[String] = Nil

  /** Only noted: the engine takes `compute` to give the same records in every run. */
  protected def getOutputDeterministicLevel: DeterministicLevel.Value = DeterministicLevel.DETERMINATE

  private[spark] final def outputDeterministicLevel: DeterministicLevel.Value = getOutputDeterministicLevel

  /** Called once a checkpoint has been taken. Override it to let go of the fields that hold parents. */
  protected def clearDependencies(): Unit = declared = Nil

  /** How its keys are known to be placed. */
  def partitioner: Option[Partitioner] = None

  final def partitions: Array[Partition] = synchronized {
    if (knownPartitions eq null) {
      val all = getPartitions
      var place = 0
      while (place < all.length) {
        if (all(place).index != place) {
          throw new IllegalArgumentException(
            s"getPartitions of ${getClass.getName} has the partition with index ${all(place).index} at place $place. " +
              "Number the partitions from 0, in order.")
        }
        place += 1
      }
      knownPartitions = all
    }
    knownPartitions
  }

  final def getNumPartitions: Int = if (isBuiltIn) engineRdd.partitions else partitions.length

  final def dependencies: Seq[Dependency[_]] =
    if (isBuiltIn) getDependencies
    else {
      synchronized {
        if (knownDependencies eq null) knownDependencies = getDependencies
        knownDependencies
      }
    }

  final def preferredLocations(split: Partition): Seq[String] = getPreferredLocations(split)

  /** The records of a partition, from the cache or the checkpoint if it is there. On the driver it runs a job. */
  final def iterator(split: Partition, context: TaskContext): Iterator[T] = TaskContext.taskOf(context) match {
    case null => Actions.collectPartitions[T](engineRdd, split.index).get(0).iterator.asScala
    case task =>
      val opened = task.open(new BlockId(id, split.index))
      if (opened.isPresent) opened.get.asScala.asInstanceOf[Iterator[T]] else compute(split, context)
  }

  @Internal private[spark] final def javaIterator(split: Partition, context: TaskContext): java.util.Iterator[T] =
    iterator(split, context).asJava

  protected[spark] def firstParent[U: ClassTag]: RDD[U] = parent[U](0)

  protected[spark] def parent[U: ClassTag](j: Int): RDD[U] = dependencies(j).rdd.asInstanceOf[RDD[U]]

  def sparkContext: SparkContext = if (owner eq null) throw Lifecycle.usedInTask() else owner

  def context: SparkContext = sparkContext

  private[spark] def conf: SparkConf = sparkContext.getConf

  def name: String = if (handle eq null) null else handle.attributes.name

  def name_=(name: String): Unit = engineRdd.attributes.name = name

  def setName(_name: String): this.type = {
    name = _name
    this
  }

  /** Throws `UnsupportedOperationException` if it is persisted at another level. */
  def persist(newLevel: StorageLevel): this.type = {
    engineRdd.persist(newLevel.level)
    this
  }

  def persist(): this.type = persist(StorageLevel.MEMORY_ONLY)

  /** Keeps each partition in memory once it has been computed, as far as memory allows. */
  def cache(): this.type = persist()

  /** The memory is free before any later task starts, whether or not it is `blocking`. */
  def unpersist(blocking: Boolean = false): this.type = {
    engineRdd.unpersist()
    this
  }

  def getStorageLevel: StorageLevel = StorageLevel.of(engineRdd.attributes.level)

  /** The next job that needs the RDD first saves it in the context's checkpoint folder, and its lineage is dropped. */
  def checkpoint(): Unit = engineRdd.checkpoint()

  /** As `checkpoint`, but into the executors' caches. Losing one of them then fails the jobs that need it. */
  def localCheckpoint(): this.type = {
    engineRdd.localCheckpoint()
    this
  }

  def isCheckpointed: Boolean = engineRdd.attributes.checkpointed

  def getCheckpointFile: Option[String] = Option(engineRdd.attributes.checkpointFolder)

  /** Frees nothing early: a shuffle is dropped once no RDD that the program can reach depends on it. */
  def cleanShuffleDependencies(blocking: Boolean = false): Unit = ()

  def barrier(): RDDBarrier[T] = throw new UnsupportedOperationException(
    "Barrier mode (RDD.barrier) is not supported. Use mapPartitions, if the tasks need not run at the same time.")

  /** Its lineage, a line for each RDD. */
  def toDebugString: String = engineRdd.describeLineage

  def toJavaRDD(): JavaRDD[T] = new JavaRDD(this, null)

  override def toString: String = if (handle eq null) s"RDD[$id]" else handle.toString

  @Internal private[spark] final def engineRdd: RddHandle = if (handle eq null) throw Lifecycle.usedInTask() else handle

  private[spark] def elementClassTag: ClassTag[T] = ClassTag[T](recordClass)

  /** The partitions, if they have been asked for. */
  private[rdd] final def listedPartitions: Option[Array[Partition]] = Option(knownPartitions)

  private[rdd] final def markCheckpointed(): Unit = {
    clearDependencies()
    knownDependencies = Nil
  }
}

/** Gives RDDs of pairs and of numbers their further operations. */
object RDD {
  implicit def rddToPairRDDFunctions[K, V](
      rdd: RDD[(K, V)])(implicit kt: ClassTag[K], vt: ClassTag[V], ord: Ordering[K] = null): PairRDDFunctions[K, V] =
    new PairRDDFunctions(rdd)

  implicit def rddToAsyncRDDActions[T: ClassTag](rdd: RDD[T]): AsyncRDDActions[T] = new AsyncRDDActions(rdd)

  implicit def rddToSequenceFileRDDFunctions[K, V](rdd: RDD[(K, V)])(implicit
      kt: ClassTag[K],
      vt: ClassTag[V],
      keyWritableFactory: WritableFactory[K],
      valueWritableFactory: WritableFactory[V]): SequenceFileRDDFunctions[K, V] =
    new SequenceFileRDDFunctions(rdd, keyWritableFactory.writableClass(kt), valueWritableFactory.writableClass(vt))(
      keyWritableFactory.convert,
      kt,
      valueWritableFactory.convert,
      vt)

  implicit def rddToOrderedRDDFunctions[K: Ordering: ClassTag, V: ClassTag](
      rdd: RDD[(K, V)]): OrderedRDDFunctions[K, V, (K, V)] = new OrderedRDDFunctions[K, V, (K, V)](rdd)

  implicit def doubleRDDToDoubleRDDFunctions(rdd: RDD[Double]): DoubleRDDFunctions = new DoubleRDDFunctions(rdd)

  implicit def numericRDDToDoubleRDDFunctions[T](rdd: RDD[T])(implicit num: Numeric[T]): DoubleRDDFunctions =
    new DoubleRDDFunctions(rdd.map(num.toDouble))
}

/** No program gets one, since barrier mode is not supported. */
final class RDDBarrier[T] private[spark] ()

/** How much of an RDD's output stays the same when it is computed again. */
object DeterministicLevel extends Enumeration {
  val DETERMINATE, UNORDERED, INDETERMINATE: Value = Value
}
