package org.apache.spark

import dev.quickmatch.base.Internal
import dev.quickmatch.driver.operations.RddHandle
import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.io.Writable
import org.apache.hadoop.mapred.InputFormat
import org.apache.hadoop.mapred.JobConf
import org.apache.hadoop.mapred.SequenceFileInputFormat
import org.apache.hadoop.mapreduce.{InputFormat => NewInputFormat}
import org.apache.spark.ScalaVersion._
import org.apache.spark.input.PortableDataStream
import org.apache.spark.rdd.EngineRDD
import org.apache.spark.rdd.LocatedRDD
import org.apache.spark.rdd.RDD
import org.apache.spark.rdd.SourceRDDs

import java.util.Objects.requireNonNull
import scala.collection.immutable.NumericRange
import scala.reflect.ClassTag
import scala.reflect.classTag

/** The methods of a context that make an RDD. `JavaSparkContext` describes those that read files. */
private[spark] trait ContextSources { self: SparkContext =>
  import ContextSources._

  @Internal private[spark] def sources: SourceRDDs = new SourceRDDs(self, driver.rdds)

  /** The sequence is copied now. A range is not: each task counts through its own part. */
  def parallelize[T: ClassTag](seq: Seq[T], numSlices: Int = defaultParallelism): RDD[T] = (seq: Seq[Any]) match {
    case range: Range =>
      val step = range.step
      parts(self, range.start.toLong, step.toLong, range.length, numSlices)
        .flatMap(part => new IntCounter(part._1.toInt, step, part._2).asInstanceOf[Iterator[T]])
    case range: NumericRange[_] if (range.start: Any).isInstanceOf[Long] =>
      val step = range.step.asInstanceOf[Long]
      parts(self, range.start.asInstanceOf[Long], step, range.length, numSlices)
        .flatMap(part => new LongCounter(part._1, step, part._2).asInstanceOf[Iterator[T]])
    case _ => sources.parallelize(seq.asJava, numSlices, erased[T])
  }

  def makeRDD[T: ClassTag](seq: Seq[T], numSlices: Int = defaultParallelism): RDD[T] = parallelize(seq, numSlices)

  /** A partition for each record, which prefers the hosts that come with it. */
  def makeRDD[T: ClassTag](seq: Seq[(T, Seq[String])]): RDD[T] =
    new LocatedRDD(parallelize(seq.map(_._1), seq.size.max(1)), seq.map(_._2).toIndexedSeq)

  /** The numbers from `start` up to, but without, `end`. */
  def range(start: Long, end: Long, step: Long = 1, numSlices: Int = defaultParallelism): RDD[Long] = {
    require(step != 0, "The step of a range cannot be 0")
    val count = ((BigInt(end) - start + step - java.lang.Long.signum(step)) / step).max(0)
    parts(self, start, step, count, numSlices).flatMap(part => new LongCounter(part._1, step, part._2))
  }

  def emptyRDD[T: ClassTag]: RDD[T] = sources.empty(erased[T])

  def union[T: ClassTag](rdds: Seq[RDD[T]]): RDD[T] =
    if (rdds.isEmpty) emptyRDD[T] else EngineRDD(self, RddHandle.union(rdds.map(_.engineRdd).asJava), erased[T])

  def union[T: ClassTag](first: RDD[T], rest: RDD[T]*): RDD[T] = union(first +: rest)

  def textFile(path: String, minPartitions: Int = defaultMinPartitions): RDD[String] =
    sources.textFile(path, minPartitions)

  def wholeTextFiles(path: String, minPartitions: Int = defaultMinPartitions): RDD[(String, String)] =
    sources.wholeTextFiles(path, minPartitions)

  def binaryFiles(path: String, minPartitions: Int = defaultMinPartitions): RDD[(String, PortableDataStream)] =
    sources.binaryFiles(path, minPartitions)

  def binaryRecords(path: String, recordLength: Int, conf: Configuration = hadoopConfiguration): RDD[Array[Byte]] =
    sources.binaryRecords(path, recordLength, conf)

  def objectFile[T: ClassTag](path: String, minPartitions: Int = defaultMinPartitions): RDD[T] =
    sources.objectFile(path, minPartitions, erased[T])

  protected[spark] def checkpointFile[T: ClassTag](path: String): RDD[T] = sources.checkpointFile(path, erased[T])

  def hadoopRDD[K, V](
      conf: JobConf,
      inputFormatClass: Class[_ <: InputFormat[K, V]],
      keyClass: Class[K],
      valueClass: Class[V],
      minPartitions: Int = defaultMinPartitions): RDD[(K, V)] =
    sources.oldApi[K, V](inputFormatClass, null, conf, minPartitions)

  def hadoopFile[K, V](
      path: String,
      inputFormatClass: Class[_ <: InputFormat[K, V]],
      keyClass: Class[K],
      valueClass: Class[V],
      minPartitions: Int = defaultMinPartitions): RDD[(K, V)] =
    sources.oldApi[K, V](inputFormatClass, requireNonNull(path), hadoopConfiguration, minPartitions)

  def hadoopFile[K, V, F <: InputFormat[K, V]](path: String, minPartitions: Int)(implicit
      km: ClassTag[K],
      vm: ClassTag[V],
      fm: ClassTag[F]): RDD[(K, V)] = hadoopFile(path, erased[F], erased[K], erased[V], minPartitions)

  def hadoopFile[K, V, F <: InputFormat[K, V]](
      path: String)(implicit km: ClassTag[K], vm: ClassTag[V], fm: ClassTag[F]): RDD[(K, V)] =
    hadoopFile[K, V, F](path, defaultMinPartitions)

  def newAPIHadoopRDD[K, V, F <: NewInputFormat[K, V]](
      conf: Configuration = hadoopConfiguration,
      fClass: Class[F],
      kClass: Class[K],
      vClass: Class[V]): RDD[(K, V)] = sources.newApi[K, V](fClass, null, conf)

  def newAPIHadoopFile[K, V, F <: NewInputFormat[K, V]](
      path: String,
      fClass: Class[F],
      kClass: Class[K],
      vClass: Class[V],
      conf: Configuration = hadoopConfiguration): RDD[(K, V)] = sources.newApi[K, V](fClass, requireNonNull(path), conf)

  def newAPIHadoopFile[K, V, F <: NewInputFormat[K, V]](
      path: String)(implicit km: ClassTag[K], vm: ClassTag[V], fm: ClassTag[F]): RDD[(K, V)] =
    newAPIHadoopFile(path, erased[F], erased[K], erased[V])

  def sequenceFile[K, V](path: String, keyClass: Class[K], valueClass: Class[V]): RDD[(K, V)] =
    sequenceFile(path, keyClass, valueClass, defaultMinPartitions)

  def sequenceFile[K, V](path: String, keyClass: Class[K], valueClass: Class[V], minPartitions: Int): RDD[(K, V)] =
    hadoopFile(path, classOf[SequenceFileInputFormat[K, V]], keyClass, valueClass, minPartitions)

  /** Converts the Writables, as in `sequenceFile[Int, String](path)`. */
  def sequenceFile[K, V](path: String, minPartitions: Int = defaultMinPartitions)(implicit
      km: ClassTag[K],
      vm: ClassTag[V],
      kcf: () => WritableConverter[K],
      vcf: () => WritableConverter[V]): RDD[(K, V)] = {
    val (key, value) = (kcf().convert, vcf().convert)
    sequenceFile(path, classOf[Writable], classOf[Writable], minPartitions).map(pair => (key(pair._1), value(pair._2)))
  }
}

private object ContextSources {
  private def erased[T: ClassTag]: Class[T] = classTag[T].runtimeClass.asInstanceOf[Class[T]]

  /** For each slice of a range, its first number and its length. */
  private def parts(sc: SparkContext, first: Long, step: Long, count: BigInt, slices: Int): RDD[(Long, Long)] = {
    def before(slice: Int) = count * slice / slices
    val all = List.tabulate(slices) { slice =>
      ((before(slice) * step + first).toLong, (before(slice + 1) - before(slice)).toLong)
    }
    sc.sources.parallelize(all.asJava, slices, classOf[(Long, Long)])
  }

  private final class IntCounter(private[this] var number: Int, step: Int, private[this] var left: Long)
      extends collection.AbstractIterator[Int] {
    override def hasNext: Boolean = left > 0

    override def next(): Int = {
      left -= 1
      number += step
      number - step
    }
  }

  private final class LongCounter(private[this] var number: Long, step: Long, private[this] var left: Long)
      extends collection.AbstractIterator[Long] {
    override def hasNext: Boolean = left > 0

    override def next(): Long = {
      left -= 1
      number += step
      number - step
    }
  }
}
