package org.apache.spark.rdd

import dev.quickmatch.driver.operations.ByKey
import dev.quickmatch.driver.operations.Counting
import dev.quickmatch.driver.operations.RddHandle
import dev.quickmatch.driver.operations.StratifiedSampling
import dev.quickmatch.plan.Op
import org.apache.spark.HashPartitioner
import org.apache.spark.Partitioner
import org.apache.spark.Partitioner.defaultPartitioner
import org.apache.spark.ScalaVersion._
import org.apache.spark.internal.Logging
import org.apache.spark.partial.BoundedDouble
import org.apache.spark.partial.PartialResult
import org.apache.spark.rdd.FunctionAdapter.binary
import org.apache.spark.rdd.FunctionAdapter.unary
import org.apache.spark.rdd.RDDTransformations.anySeed
import org.apache.spark.serializer.Serializer

import scala.collection.mutable
import scala.reflect.ClassTag

/** The operations of an RDD of pairs. `JavaPairRDD` describes the subtler ones. */
class PairRDDFunctions[K, V](self: RDD[(K, V)])(implicit kt: ClassTag[K], vt: ClassTag[V], ord: Ordering[K] = null)
    extends Logging
    with Serializable
    with PairGrouping[K, V]
    with PairSaving[K, V] {

  private[rdd] final def pairRdd: RDD[(K, V)] = self

  private[spark] def keyClass: Class[_] = kt.runtimeClass

  private[spark] def valueClass: Class[_] = vt.runtimeClass

  private def pairs: RddHandle = self.engineRdd

  private def result[W](handle: RddHandle): RDD[(K, W)] = EngineRDD.pairs(self, handle)

  def keys: RDD[K] = self.map(_._1)

  def values: RDD[V] = self.map(_._2)

  def mapValues[U](f: V => U): RDD[(K, U)] = result(pairs.`then`(new Op.MapValues(unary(f)), true))

  def flatMapValues[U](f: V => Once[U]): RDD[(K, U)] =
    result(pairs.`then`(new Op.FlatMapValues(FunctionAdapter.expanding(f)), true))

  def partitionBy(partitioner: Partitioner): RDD[(K, V)] = result(pairs.partitionBy(partitioner))

  def reduceByKey(func: (V, V) => V): RDD[(K, V)] = reduceByKey(defaultPartitioner(self), func)

  def reduceByKey(func: (V, V) => V, numPartitions: Int): RDD[(K, V)] =
    reduceByKey(new HashPartitioner(numPartitions), func)

  def reduceByKey(partitioner: Partitioner, func: (V, V) => V): RDD[(K, V)] =
    result(ByKey.reduce(pairs, binary(func), partitioner))

  def combineByKey[C](createCombiner: V => C, mergeValue: (C, V) => C, mergeCombiners: (C, C) => C): RDD[(K, C)] =
    combineByKey(createCombiner, mergeValue, mergeCombiners, defaultPartitioner(self))

  def combineByKey[C](
      createCombiner: V => C,
      mergeValue: (C, V) => C,
      mergeCombiners: (C, C) => C,
      numPartitions: Int): RDD[(K, C)] =
    combineByKey(createCombiner, mergeValue, mergeCombiners, new HashPartitioner(numPartitions))

  /** The `serializer` is not used: every shuffle takes the application's. */
  def combineByKey[C](
      createCombiner: V => C,
      mergeValue: (C, V) => C,
      mergeCombiners: (C, C) => C,
      partitioner: Partitioner,
      mapSideCombine: Boolean = true,
      serializer: Serializer = null): RDD[(K, C)] = {
    val combine = new Op.Combine(unary(createCombiner), binary(mergeValue), binary(mergeCombiners))
    result(ByKey.combine(pairs, combine, partitioner, mapSideCombine))
  }

  def combineByKeyWithClassTag[C](createCombiner: V => C, mergeValue: (C, V) => C, mergeCombiners: (C, C) => C)(implicit
      ct: ClassTag[C]): RDD[(K, C)] = combineByKey(createCombiner, mergeValue, mergeCombiners)

  def combineByKeyWithClassTag[C](
      createCombiner: V => C,
      mergeValue: (C, V) => C,
      mergeCombiners: (C, C) => C,
      numPartitions: Int)(implicit ct: ClassTag[C]): RDD[(K, C)] =
    combineByKey(createCombiner, mergeValue, mergeCombiners, numPartitions)

  def combineByKeyWithClassTag[C](
      createCombiner: V => C,
      mergeValue: (C, V) => C,
      mergeCombiners: (C, C) => C,
      partitioner: Partitioner,
      mapSideCombine: Boolean = true,
      serializer: Serializer = null)(implicit ct: ClassTag[C]): RDD[(K, C)] =
    combineByKey(createCombiner, mergeValue, mergeCombiners, partitioner, mapSideCombine, serializer)

  def aggregateByKey[U: ClassTag](zeroValue: U)(seqOp: (U, V) => U, combOp: (U, U) => U): RDD[(K, U)] =
    aggregateByKey(zeroValue, defaultPartitioner(self))(seqOp, combOp)

  def aggregateByKey[U: ClassTag](zeroValue: U, numPartitions: Int)(
      seqOp: (U, V) => U,
      combOp: (U, U) => U): RDD[(K, U)] = aggregateByKey(zeroValue, new HashPartitioner(numPartitions))(seqOp, combOp)

  /** Each key of each partition starts from a copy of the zero value. */
  def aggregateByKey[U: ClassTag](zeroValue: U, partitioner: Partitioner)(
      seqOp: (U, V) => U,
      combOp: (U, U) => U): RDD[(K, U)] =
    result(ByKey.aggregate(pairs, zeroValue, binary(seqOp), binary(combOp), partitioner))

  def foldByKey(zeroValue: V)(func: (V, V) => V): RDD[(K, V)] = aggregateByKey(zeroValue)(func, func)

  def foldByKey(zeroValue: V, numPartitions: Int)(func: (V, V) => V): RDD[(K, V)] =
    aggregateByKey(zeroValue, numPartitions)(func, func)

  def foldByKey(zeroValue: V, partitioner: Partitioner)(func: (V, V) => V): RDD[(K, V)] =
    aggregateByKey(zeroValue, partitioner)(func, func)

  def countApproxDistinctByKey(relativeSD: Double = 0.05): RDD[(K, Long)] =
    countApproxDistinctByKey(relativeSD, defaultPartitioner(self))

  def countApproxDistinctByKey(relativeSD: Double, numPartitions: Int): RDD[(K, Long)] =
    countApproxDistinctByKey(relativeSD, new HashPartitioner(numPartitions))

  def countApproxDistinctByKey(relativeSD: Double, partitioner: Partitioner): RDD[(K, Long)] =
    result(Counting.approxDistinctByKey(pairs, relativeSD, partitioner))

  def countApproxDistinctByKey(p: Int, sp: Int, partitioner: Partitioner): RDD[(K, Long)] =
    countApproxDistinctByKey(RDDActions.deviationOf(p, sp), partitioner)

  def sampleByKey(withReplacement: Boolean, fractions: collection.Map[K, Double], seed: Long = anySeed()): RDD[(K, V)] =
    result(StratifiedSampling.sample(pairs, withReplacement, boxed(fractions), seed))

  def sampleByKeyExact(
      withReplacement: Boolean,
      fractions: collection.Map[K, Double],
      seed: Long = anySeed()): RDD[(K, V)] =
    result(StratifiedSampling.sampleExactly(pairs, withReplacement, boxed(fractions), seed))

  /** A map with a default answers for keys that it does not list, so it is asked about those that occur. */
  private def boxed(fractions: collection.Map[K, Double]): java.util.Map[K, java.lang.Double] = {
    val all = new java.util.HashMap[K, java.lang.Double]
    val listed = fractions match {
      case _: Map.WithDefault[_, _] | _: mutable.Map.WithDefault[_, _] => countByKey().keys
      case _ => fractions.keys
    }
    listed.foreach(key => all.put(key, fractions(key)))
    all
  }

  def reduceByKeyLocally(func: (V, V) => V): collection.Map[K, V] = {
    val all = new java.util.HashMap[K, V]
    reduceByKey(func).collect().foreach { case (key, value) => all.put(key, value) }
    all.asScala
  }

  def countByKey(): collection.Map[K, Long] = RDDActions.counts(Counting.byKey[K](pairs))

  def countByKeyApprox(timeout: Long, confidence: Double = 0.95): PartialResult[collection.Map[K, BoundedDouble]] =
    keys.countByValueApprox(timeout, confidence)

  /** Of a key's several values, the last is kept. */
  def collectAsMap(): collection.Map[K, V] = {
    val all = self.collect()
    val map = new mutable.HashMap[K, V]
    map.sizeHint(all.length)
    all.foreach(pair => map.put(pair._1, pair._2))
    map
  }

  /** Reads only the key's partition, if a partitioner tells which that is. The two kinds of `Seq` print as Spark's do. */
  def lookup(key: K): Seq[V] = {
    val found = ByKey.lookupInScala[V](pairs, key).asScala
    if (self.partitioner.isEmpty) found.toArray.toSeq else (mutable.ArrayBuffer.empty[V] ++= found).toSeq
  }
}
