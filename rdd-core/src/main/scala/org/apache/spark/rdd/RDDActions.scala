package org.apache.spark.rdd

import dev.quickmatch.driver.operations.Actions
import dev.quickmatch.driver.operations.Counting
import dev.quickmatch.driver.operations.Estimates
import dev.quickmatch.driver.operations.Reductions
import dev.quickmatch.driver.operations.Sampling
import dev.quickmatch.driver.operations.Saves
import dev.quickmatch.shuffle.KeyOrder
import org.apache.hadoop.io.compress.CompressionCodec
import org.apache.spark.ScalaVersion._
import org.apache.spark.partial.BoundedDouble
import org.apache.spark.partial.PartialResult
import org.apache.spark.rdd.FunctionAdapter.binary

import java.util.{List => JavaList}
import java.util.{Map => JavaMap}
import scala.reflect.ClassTag

/** The methods of an RDD that run a job. `JavaRDDLike` describes the subtler ones. */
private[spark] trait RDDActions[T] { self: RDD[T] =>
  import RDDActions._

  def count(): Long = Actions.count(engineRdd)

  def collect(): Array[T] = toArray(self, Actions.collect[T](engineRdd))

  /** Runs a job for each partition in turn, so the driver holds one at a time. */
  def toLocalIterator: Iterator[T] = Actions.iterate[T](engineRdd).asScala

  def take(num: Int): Array[T] = toArray(self, Actions.take[T](engineRdd, num))

  /** Throws `UnsupportedOperationException` if there is no record. */
  def first(): T = Actions.first(engineRdd).asInstanceOf[T]

  def isEmpty(): Boolean = Actions.take[T](engineRdd, 1).isEmpty

  def takeSample(withReplacement: Boolean, num: Int, seed: Long = RDDTransformations.anySeed()): Array[T] =
    toArray(self, Sampling.take[T](engineRdd, withReplacement, num, seed))

  /** The least records, rising. */
  def takeOrdered(num: Int)(implicit ord: Ordering[T]): Array[T] =
    toArray(self, Reductions.least[T](engineRdd, num, new KeyOrder(ord, true)))

  /** The greatest records, falling. */
  def top(num: Int)(implicit ord: Ordering[T]): Array[T] =
    toArray(self, Reductions.least[T](engineRdd, num, new KeyOrder(ord, false)))

  def max()(implicit ord: Ordering[T]): T = reduce(ord.max(_, _))

  def min()(implicit ord: Ordering[T]): T = reduce(ord.min(_, _))

  def foreach(f: T => Unit): Unit = Actions.foreach(engineRdd, FunctionAdapter.effect(f))

  def foreachPartition(f: Iterator[T] => Unit): Unit =
    mapPartitions[Unit] { records =>
      f(records)
      Iterator.empty
    }.count()

  /** Throws `UnsupportedOperationException` if there is no record. */
  def reduce(f: (T, T) => T): T = Actions.reduce(engineRdd, binary(f)).asInstanceOf[T]

  def fold(zeroValue: T)(op: (T, T) => T): T = aggregate(zeroValue)(op, op)(elementClassTag)

  /** Each partition starts from a copy of the zero value, and so does the merge of their results. */
  def aggregate[U: ClassTag](zeroValue: U)(seqOp: (U, T) => U, combOp: (U, U) => U): U =
    Actions.aggregate(engineRdd, zeroValue, binary(seqOp), binary(combOp)).asInstanceOf[U]

  def treeReduce(f: (T, T) => T, depth: Int = 2): T = Reductions.treeReduce(engineRdd, binary(f), depth).asInstanceOf[T]

  def treeAggregate[U: ClassTag](zeroValue: U)(seqOp: (U, T) => U, combOp: (U, U) => U, depth: Int = 2): U =
    treeAggregate(zeroValue, seqOp, combOp, depth, false)

  def treeAggregate[U: ClassTag](
      zeroValue: U,
      seqOp: (U, T) => U,
      combOp: (U, U) => U,
      depth: Int,
      finalAggregateOnExecutor: Boolean): U =
    Reductions
      .treeAggregate(engineRdd, zeroValue, binary(seqOp), binary(combOp), depth, finalAggregateOnExecutor)
      .asInstanceOf[U]

  def countByValue()(implicit ord: Ordering[T] = null): collection.Map[T, Long] = counts(Counting.byValue[T](engineRdd))

  def countApprox(timeout: Long, confidence: Double = 0.95): PartialResult[BoundedDouble] =
    PartialResults.ofNumber(Estimates.count(engineRdd, timeout, confidence))

  def countByValueApprox(timeout: Long, confidence: Double = 0.95)(implicit
      ord: Ordering[T] = null): PartialResult[collection.Map[T, BoundedDouble]] =
    PartialResults
      .ofMap(Estimates.countByValue[T](engineRdd, timeout, confidence))
      .map[collection.Map[T, BoundedDouble]](_.asScala.toMap)

  /** Estimates the number of distinct records, with this relative standard deviation. */
  def countApproxDistinct(relativeSD: Double = 0.05): Long = Counting.approxDistinct(engineRdd, relativeSD)

  /** The sketch has 2^p^ registers. It has no sparse form, so `sp` is only checked. */
  def countApproxDistinct(p: Int, sp: Int): Long = countApproxDistinct(deviationOf(p, sp))

  /** Writes one part file for each partition into a folder that must not exist yet. */
  def saveAsTextFile(path: String): Unit = Saves.text(engineRdd, path, null)

  def saveAsTextFile(path: String, codec: Class[_ <: CompressionCodec]): Unit =
    Saves.text(engineRdd, path, if (codec eq null) null else codec.getName)

  /** Writes a sequence file of serialised records for each partition, which `objectFile` reads. */
  def saveAsObjectFile(path: String): Unit = Saves.objects(engineRdd, path)
}

private object RDDActions {

  /** An array of the RDD's own class of records. */
  def toArray[T](rdd: RDD[T], records: JavaList[T]): Array[T] = {
    val array = rdd.elementClassTag.newArray(records.size)
    val all = records.iterator
    var place = 0
    while (all.hasNext) {
      array(place) = all.next()
      place += 1
    }
    array
  }

  /** Keys that only Scala takes for equal, such as 1 and 1L, are added up. */
  def counts[K](byKey: JavaMap[K, java.lang.Long]): Map[K, Long] =
    byKey.asScala.foldLeft(Map.empty[K, Long]) { case (all, (key, count)) =>
      all.updated(key, all.getOrElse(key, 0L) + count)
    }

  def deviationOf(p: Int, sp: Int): Double = {
    require(p >= 4 && sp <= 32 && (sp == 0 || p <= sp), s"p ($p) must be at least 4, and sp ($sp) 0 or from p to 32")
    math.max(1.05 / math.pow(2, p / 2.0), 0.00002)
  }
}
