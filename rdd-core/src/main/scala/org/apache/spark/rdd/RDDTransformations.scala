package org.apache.spark.rdd

import dev.quickmatch.driver.operations.ByKey
import dev.quickmatch.driver.operations.Partitions
import dev.quickmatch.driver.operations.RddHandle
import dev.quickmatch.driver.operations.Sampling
import dev.quickmatch.plan.Op
import org.apache.spark.HashPartitioner
import org.apache.spark.PartitionEvaluatorFactory
import org.apache.spark.Partitioner
import org.apache.spark.ScalaVersion._
import org.apache.spark.api.java.function.{Function2 => JavaFunction2}

import java.util.concurrent.ThreadLocalRandom
import java.util.{Iterator => JavaIterator}
import java.util.{List => JavaList}
import scala.reflect.ClassTag
import scala.reflect.classTag

/** The methods of an RDD that make another. They only extend the lineage. `JavaRDDLike` describes the subtler ones. */
private[spark] trait RDDTransformations[T] { self: RDD[T] =>
  import RDDTransformations._

  def map[U: ClassTag](f: T => U): RDD[U] = derive(self, new Op.MapRecords(FunctionAdapter.unary(f)), false)

  def flatMap[U: ClassTag](f: T => Once[U]): RDD[U] = derive(self, new Op.FlatMap(FunctionAdapter.expanding(f)), false)

  def filter(f: T => Boolean): RDD[T] =
    EngineRDD.like(self, engineRdd.`then`(new Op.Filter(FunctionAdapter.predicate(f)), true))

  /** The function's results, for the records at which it is defined. */
  def collect[U: ClassTag](f: PartialFunction[T, U]): RDD[U] = filter(f.isDefinedAt).map(f)

  def keyBy[K](f: T => K): RDD[(K, T)] = derive[(K, T)](self, new Op.MapRecords(FunctionAdapter.keying(f)), false)

  def mapPartitions[U: ClassTag](f: Iterator[T] => Iterator[U], preservesPartitioning: Boolean = false): RDD[U] =
    mapPartitionsWithIndex((_, records) => f(records), preservesPartitioning)

  def mapPartitionsWithIndex[U: ClassTag](
      f: (Int, Iterator[T]) => Iterator[U],
      preservesPartitioning: Boolean = false): RDD[U] =
    derive(self, new Op.MapPartitions(new OfPartition(f)), preservesPartitioning)

  def mapPartitionsWithEvaluator[U: ClassTag](evaluatorFactory: PartitionEvaluatorFactory[T, U]): RDD[U] =
    mapPartitionsWithEvaluator(evaluatorFactory, false)

  def mapPartitionsWithEvaluator[U: ClassTag](
      evaluatorFactory: PartitionEvaluatorFactory[T, U],
      preservesPartitioning: Boolean): RDD[U] =
    mapPartitionsWithIndex((index, all) => evaluatorFactory.createEvaluator().eval(index, all), preservesPartitioning)

  /** Turns each partition into one array. */
  def glom(): RDD[Array[T]] = {
    val records = recordClass
    mapPartitions(all => Iterator.single(all.toArray(ClassTag[T](records))))(elementClassTag.wrap)
  }

  def distinct(): RDD[T] = distinct(getNumPartitions)

  def distinct(numPartitions: Int)(implicit ord: Ordering[T] = null): RDD[T] =
    EngineRDD.like(self, engineRdd.distinct(numPartitions))

  def repartition(numPartitions: Int)(implicit ord: Ordering[T] = null): RDD[T] = coalesce(numPartitions, true)

  /** Without a shuffle it can only lower the number of partitions. */
  def coalesce(numPartitions: Int, shuffle: Boolean = false, partitionCoalescer: Option[PartitionCoalescer] = None)(
      implicit ord: Ordering[T] = null): RDD[T] = {
    def byEngine = EngineRDD.like(self, Partitions.coalesce(engineRdd, numPartitions, shuffle))
    partitionCoalescer match {
      case Some(coalescer) if numPartitions > 0 =>
        new CoalescedRDD(if (shuffle) byEngine else self, numPartitions, coalescer)(elementClassTag)
      case _ => byEngine
    }
  }

  def sample(withReplacement: Boolean, fraction: Double, seed: Long = anySeed()): RDD[T] =
    EngineRDD.like(self, Sampling.sample(engineRdd, withReplacement, fraction, seed))

  /** Every record is in exactly one of the parts. */
  def randomSplit(weights: Array[Double], seed: Long = anySeed()): Array[RDD[T]] =
    Sampling.split(engineRdd, weights, seed).asScala.map(EngineRDD.like(self, _)).toArray

  def union(other: RDD[T]): RDD[T] = EngineRDD.like(self, RddHandle.union(JavaList.of(engineRdd, other.engineRdd)))

  def ++(other: RDD[T]): RDD[T] = union(other)

  def sortBy[K](f: T => K, ascending: Boolean = true, numPartitions: Int = getNumPartitions)(implicit
      ord: Ordering[K],
      ctag: ClassTag[K]): RDD[T] = {
    implicit val records: ClassTag[T] = elementClassTag
    keyBy(f).sortByKey(ascending, numPartitions).values
  }

  /** The distinct records that both have. */
  def intersection(other: RDD[T]): RDD[T] = intersection(other, null: Partitioner)

  def intersection(other: RDD[T], numPartitions: Int): RDD[T] = intersection(other, new HashPartitioner(numPartitions))

  def intersection(other: RDD[T], partitioner: Partitioner)(implicit ord: Ordering[T] = null): RDD[T] =
    EngineRDD.like(self, ByKey.intersectRecords(engineRdd, other.engineRdd, partitioner))

  /** The records that the other lacks, with their duplicates. */
  def subtract(other: RDD[T]): RDD[T] = subtract(other, Partitioner.ownPartitioner(self))

  def subtract(other: RDD[T], numPartitions: Int): RDD[T] = subtract(other, new HashPartitioner(numPartitions))

  def subtract(other: RDD[T], p: Partitioner)(implicit ord: Ordering[T] = null): RDD[T] =
    EngineRDD.like(self, ByKey.subtractRecords(engineRdd, other.engineRdd, p))

  def cartesian[U: ClassTag](other: RDD[U]): RDD[(T, U)] = EngineRDD.pairs(self, engineRdd.cartesian(other.engineRdd))

  def groupBy[K](f: T => K)(implicit kt: ClassTag[K]): RDD[(K, Iterable[T])] =
    groupBy(f, Partitioner.defaultPartitioner(self))

  def groupBy[K](f: T => K, numPartitions: Int)(implicit kt: ClassTag[K]): RDD[(K, Iterable[T])] =
    groupBy(f, new HashPartitioner(numPartitions))

  def groupBy[K](f: T => K, p: Partitioner)(implicit kt: ClassTag[K], ord: Ordering[K] = null): RDD[(K, Iterable[T])] =
    new PairRDDFunctions(keyBy(f))(kt, elementClassTag, ord).groupByKey(p)

  /** The command is split at white space. Quotes mean nothing. */
  def pipe(command: String): RDD[String] = pipe(command, Map.empty[String, String])

  def pipe(command: String, env: collection.Map[String, String]): RDD[String] =
    pipe(command.trim.split("\\s+").toList, env)

  /**
   * Starts a process for each partition, gives it a line for each record, and returns the lines that it prints.
   *
   * @param printPipeContext prints lines before the first record
   * @param printRDDElement prints a record's lines, in place of its `toString`
   */
  def pipe(
      command: Seq[String],
      env: collection.Map[String, String] = Map(),
      printPipeContext: (String => Unit) => Unit = null,
      printRDDElement: (T, String => Unit) => Unit = null,
      separateWorkingDir: Boolean = false,
      bufferSize: Int = 8192,
      encoding: String = "UTF-8"): RDD[String] = {
    val lines: RDD[_] =
      if (printPipeContext == null && printRDDElement == null) self
      else {
        mapPartitions[Any] { records =>
          val rest = if (printRDDElement == null) records else records.flatMap(r => printed(printRDDElement(r, _)))
          if (printPipeContext == null) rest else printed(printPipeContext) ++ rest
        }
      }
    val piped = Partitions.pipe(lines.engineRdd, command.asJava, env.asJava, separateWorkingDir, bufferSize, encoding)
    EngineRDD(context, piped, classOf[String])
  }

  /** Pairs records by position. Both must have equally many partitions, and equally many records in each. */
  def zip[U: ClassTag](other: RDD[U]): RDD[(T, U)] = EngineRDD.pairs(self, Partitions.zip(engineRdd, other.engineRdd))

  def zipWithIndex(): RDD[(T, Long)] = EngineRDD.pairs(self, Partitions.zipWithIndex(engineRdd))

  def zipWithUniqueId(): RDD[(T, Long)] = EngineRDD.pairs(self, Partitions.zipWithUniqueId(engineRdd))

  def zipPartitions[B: ClassTag, V: ClassTag](rdd2: RDD[B])(f: (Iterator[T], Iterator[B]) => Iterator[V]): RDD[V] =
    zipPartitions(rdd2, false)(f)

  def zipPartitions[B: ClassTag, V: ClassTag](rdd2: RDD[B], preservesPartitioning: Boolean)(
      f: (Iterator[T], Iterator[B]) => Iterator[V]): RDD[V] =
    zipped(self, preservesPartitioning, rdd2)((_, sides) => f(sides(0), sides(1)))

  def zipPartitions[B: ClassTag, C: ClassTag, V: ClassTag](rdd2: RDD[B], rdd3: RDD[C])(
      f: (Iterator[T], Iterator[B], Iterator[C]) => Iterator[V]): RDD[V] = zipPartitions(rdd2, rdd3, false)(f)

  def zipPartitions[B: ClassTag, C: ClassTag, V: ClassTag](rdd2: RDD[B], rdd3: RDD[C], preservesPartitioning: Boolean)(
      f: (Iterator[T], Iterator[B], Iterator[C]) => Iterator[V]): RDD[V] =
    zipped(self, preservesPartitioning, rdd2, rdd3)((_, sides) => f(sides(0), sides(1), sides(2)))

  def zipPartitions[B: ClassTag, C: ClassTag, D: ClassTag, V: ClassTag](rdd2: RDD[B], rdd3: RDD[C], rdd4: RDD[D])(
      f: (Iterator[T], Iterator[B], Iterator[C], Iterator[D]) => Iterator[V]): RDD[V] =
    zipPartitions(rdd2, rdd3, rdd4, false)(f)

  def zipPartitions[B: ClassTag, C: ClassTag, D: ClassTag, V: ClassTag](
      rdd2: RDD[B],
      rdd3: RDD[C],
      rdd4: RDD[D],
      preservesPartitioning: Boolean)(f: (Iterator[T], Iterator[B], Iterator[C], Iterator[D]) => Iterator[V]): RDD[V] =
    zipped(self, preservesPartitioning, rdd2, rdd3, rdd4)((_, sides) => f(sides(0), sides(1), sides(2), sides(3)))

  def zipPartitionsWithEvaluator[U: ClassTag](rdd2: RDD[T], evaluatorFactory: PartitionEvaluatorFactory[T, U]): RDD[U] =
    zipped(self, false, rdd2)((index, sides) => evaluatorFactory.createEvaluator().eval(index, sides: _*))
}

private object RDDTransformations {
  def anySeed(): Long = ThreadLocalRandom.current().nextLong()

  private def derive[U: ClassTag](from: RDD[_], op: Op, keepsKeys: Boolean): RDD[U] =
    EngineRDD(from.context, from.engineRdd.`then`(op, keepsKeys), classTag[U].runtimeClass)

  /** The sides have the type that fits every parameter, since their records are the RDDs'. */
  private def zipped[V: ClassTag](first: RDD[_], keepsKeys: Boolean, others: RDD[_]*)(
      f: (Int, List[Iterator[Nothing]]) => Iterator[V]): RDD[V] = {
    val op = new Op.ZipPartitions(new OfPartitions(f))
    val handle = first.engineRdd.zipPartitions(op, keepsKeys, others.map(_.engineRdd): _*)
    EngineRDD(first.context, handle, classTag[V].runtimeClass)
  }

  private def printed(print: (String => Unit) => Unit): Iterator[String] = {
    val lines = List.newBuilder[String]
    print(line => lines += line)
    lines.result().iterator
  }

  @SerialVersionUID(1L)
  private final class OfPartition[T](f: (Int, Iterator[T]) => Iterator[Any])
      extends JavaFunction2[Integer, JavaIterator[AnyRef], JavaIterator[_]] {
    override def call(index: Integer, records: JavaIterator[AnyRef]): JavaIterator[_] =
      f(index, records.asScala.asInstanceOf[Iterator[T]]).asJava
  }

  @SerialVersionUID(1L)
  private final class OfPartitions(f: (Int, List[Iterator[Nothing]]) => Iterator[Any])
      extends JavaFunction2[Integer, JavaList[JavaIterator[AnyRef]], JavaIterator[_]] {
    override def call(index: Integer, sides: JavaList[JavaIterator[AnyRef]]): JavaIterator[_] =
      f(index, sides.asScala.toList.map(_.asScala.asInstanceOf[Iterator[Nothing]])).asJava
  }
}
