package org.apache.spark.rdd

import dev.quickmatch.driver.coordination.LocalProperties
import dev.quickmatch.shuffle.KeyOrder
import org.apache.spark.Aggregator
import org.apache.spark.Dependency
import org.apache.spark.OneToOneDependency
import org.apache.spark.Partition
import org.apache.spark.Partitioner
import org.apache.spark.ShuffleDependency
import org.apache.spark.SparkContext
import org.apache.spark.TaskContext
import org.apache.spark.rdd.OrderedRDDFunctions.asTuples
import org.apache.spark.serializer.Serializer
import org.apache.spark.util.collection.CompactBuffer

import scala.reflect.ClassTag

/** Stands for built-in operations, which it applies at its first use: the program may configure it until then. */
private[spark] abstract class ComposedRDD[T: ClassTag](sc: SparkContext) extends RDD[T](sc, Nil) {
  private[this] var composed: RDD[T] = _

  private[rdd] def compose(): RDD[T]

  private def result: RDD[T] = synchronized {
    if (composed eq null) {
      val site = context.getLocalProperty(LocalProperties.CALL_SITE)
      context.setCallSite(engineRdd.creationSite)
      try composed = compose()
      finally context.setLocalProperty(LocalProperties.CALL_SITE, site)
    }
    composed
  }

  override def getPartitions: Array[Partition] = result.partitions.clone()

  override def compute(split: Partition, context: TaskContext): Iterator[T] = result.iterator(split, context)

  override def clearDependencies(): Unit = synchronized { composed = null }
}

/** Pairs that a partitioner has placed, and that may then be combined and sorted. */
class ShuffledRDD[K: ClassTag, V: ClassTag, C: ClassTag](
    @transient var prev: RDD[_ <: Product2[K, V]],
    part: Partitioner)
    extends ComposedRDD[(K, C)](prev.context) {

  @transient private[this] var order: Option[Ordering[K]] = None
  @transient private[this] var aggregation: Option[Aggregator[K, V, C]] = None
  private[this] var onMapSide = false

  override val partitioner: Some[Partitioner] = Some(part)

  /** Not used: every shuffle takes the application's serialiser. */
  def setSerializer(serializer: Serializer): ShuffledRDD[K, V, C] = this

  def setKeyOrdering(keyOrdering: Ordering[K]): ShuffledRDD[K, V, C] = {
    order = Option(keyOrdering)
    this
  }

  def setAggregator(aggregator: Aggregator[K, V, C]): ShuffledRDD[K, V, C] = {
    aggregation = Option(aggregator)
    this
  }

  def setMapSideCombine(mapSideCombine: Boolean): ShuffledRDD[K, V, C] = {
    onMapSide = mapSideCombine
    this
  }

  override def getDependencies: Seq[Dependency[_]] = ShuffledRDD.shuffleOf(asTuples(prev), part, id) :: Nil

  override private[rdd] def compose(): RDD[(K, C)] = {
    require(aggregation.nonEmpty || !onMapSide, "setMapSideCombine(true) needs an aggregator. Call setAggregator too.")
    // It shuffles whatever its parent claims, since programs use it after changing keys in place.
    val pairs = if (prev.partitioner == partitioner) asTuples(prev).map(identity) else asTuples(prev)
    val combined = aggregation.fold(pairs.asInstanceOf[RDD[(K, C)]]) { by =>
      pairs.combineByKey(by.createCombiner, by.mergeValue, by.mergeCombiners, part, onMapSide)
    }
    order.fold(combined.partitionBy(part)) { ordering =>
      new PairFunctions(combined).sortWithinPartitions(part, new KeyOrder(ordering, true))
    }
  }

  override def clearDependencies(): Unit = {
    super.clearDependencies()
    prev = null
  }
}

private object ShuffledRDD {
  def shuffleOf[K, V](pairs: RDD[(K, V)], partitioner: Partitioner, id: Int): Dependency[_] =
    new ShuffleDependency[K, V, Any](pairs, partitioner, id)
}

/** Each key of any of the RDDs, with its values in each. */
class CoGroupedRDD[K: ClassTag](@transient var rdds: Seq[RDD[_ <: Product2[K, _]]], part: Partitioner)
    extends ComposedRDD[(K, Array[Iterable[_]])](rdds.head.context) {

  override val partitioner: Some[Partitioner] = Some(part)

  /** Not used: every shuffle takes the application's serialiser. */
  def setSerializer(serializer: Serializer): CoGroupedRDD[K] = this

  private def sides = rdds.map(side => asTuples(side.asInstanceOf[RDD[Product2[K, Any]]]))

  override def getDependencies: Seq[Dependency[_]] = sides.map { side =>
    if (side.partitioner == partitioner) new OneToOneDependency(side)
    else ShuffledRDD.shuffleOf(side, part, id)
  }

  override private[rdd] def compose(): RDD[(K, Array[Iterable[_]])] = {
    val count = rdds.size
    val tagged = sides.zipWithIndex.map { case (side, tag) => side.partitionBy(part).mapValues((tag, _)) }
    context.union(tagged).groupByKey(part).mapValues { values =>
      val groups = Array.fill(count)(new java.util.ArrayList[Any])
      values.foreach { case (tag, value) => groups(tag).add(value) }
      Array.tabulate[Iterable[_]](count)(tag => new CompactBuffer(groups(tag)))
    }
  }

  override def clearDependencies(): Unit = {
    super.clearDependencies()
    rdds = null
  }
}
