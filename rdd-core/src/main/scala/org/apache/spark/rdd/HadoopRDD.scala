package org.apache.spark.rdd

import dev.quickmatch.config.FileKeys
import dev.quickmatch.driver.operations.Reads
import dev.quickmatch.io.FormatInput
import dev.quickmatch.io.HadoopSettings
import dev.quickmatch.io.NewApiInput
import dev.quickmatch.io.OldApiInput
import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.mapred
import org.apache.hadoop.mapred.JobConf
import org.apache.hadoop.mapreduce
import org.apache.spark.InterruptibleIterator
import org.apache.spark.Partition
import org.apache.spark.ScalaVersion._
import org.apache.spark.SparkContext
import org.apache.spark.TaskContext
import org.apache.spark.api.java.function.{Function2 => JavaFunction2}
import org.apache.spark.broadcast.Broadcast
import org.apache.spark.storage.StorageLevel
import org.apache.spark.util.SerializableConfiguration

import java.util.{Iterator => JavaIterator}
import scala.reflect.ClassTag
import scala.reflect.classTag

/** The pairs of an input format of either of Hadoop's APIs, whose splits are of the class `S`. */
@SerialVersionUID(1L)
private[spark] abstract class HadoopFormatRDD[K, V, S](sc: SparkContext, input: FormatInput, exactClass: Class[_])
    extends EngineRDD[(K, V)](sc, Reads.format(sc.driver.rdds, input), exactClass, classOf[(_, _)]) {

  override def compute(theSplit: Partition, context: TaskContext): InterruptibleIterator[(K, V)] =
    new InterruptibleIterator(context, super.compute(theSplit, context))

  /** Calls the function with each split and its pairs. It reads the input, even if this RDD is cached. */
  def mapPartitionsWithInputSplit[U: ClassTag](
      f: (S, Iterator[(K, V)]) => Iterator[U],
      preservesPartitioning: Boolean = false): RDD[U] = mapSplits(new OfSplit(f), classTag[U].runtimeClass)

  /** A copy of the settings that the format is given. */
  def getConf: Configuration = {
    val conf = new JobConf(false)
    input.settings.entries.forEach(conf.set(_, _))
    if (input.paths ne null) mapred.FileInputFormat.setInputPaths(conf, input.paths)
    conf
  }

  private[spark] def mapSplits[U](
      function: JavaFunction2[AnyRef, JavaIterator[AnyRef], _ <: JavaIterator[_]],
      records: Class[_]): RDD[U] = EngineRDD(context, Reads.mapSplits(engineRdd.context, input, function), records)
}

@SerialVersionUID(1L)
private final class OfSplit[S, P](f: (S, Iterator[P]) => Iterator[Any])
    extends JavaFunction2[AnyRef, JavaIterator[AnyRef], JavaIterator[_]] {
  override def call(split: AnyRef, pairs: JavaIterator[AnyRef]): JavaIterator[_] =
    f(split.asInstanceOf[S], pairs.asScala.asInstanceOf[Iterator[P]]).asJava
}

/** The pairs of an input format of Hadoop's old API, `org.apache.hadoop.mapred`. */
@SerialVersionUID(1L)
class HadoopRDD[K, V] private[spark] (sc: SparkContext, input: FormatInput)
    extends HadoopFormatRDD[K, V, mapred.InputSplit](sc, input, classOf[HadoopRDD[_, _]]) {

  def this(
      sc: SparkContext,
      conf: JobConf,
      inputFormatClass: Class[_ <: mapred.InputFormat[K, V]],
      keyClass: Class[K],
      valueClass: Class[V],
      minPartitions: Int) =
    this(sc, new FormatInput(new OldApiInput(inputFormatClass, minPartitions), null, HadoopSettings.of(conf), false))

  /** The function completes the settings once, on the driver. */
  def this(
      sc: SparkContext,
      broadcastedConf: Broadcast[SerializableConfiguration],
      initLocalJobConfFuncOpt: Option[JobConf => Unit],
      inputFormatClass: Class[_ <: mapred.InputFormat[K, V]],
      keyClass: Class[K],
      valueClass: Class[V],
      minPartitions: Int) =
    this(
      sc,
      HadoopRDD.completed(new JobConf(broadcastedConf.value.value), initLocalJobConfFuncOpt),
      inputFormatClass,
      keyClass,
      valueClass,
      minPartitions)

  def this(
      sc: SparkContext,
      broadcastedConf: Broadcast[SerializableConfiguration],
      initLocalJobConfFuncOpt: Option[JobConf => Unit],
      inputFormatClass: Class[_ <: mapred.InputFormat[K, V]],
      keyClass: Class[K],
      valueClass: Class[V],
      minPartitions: Int,
      ignoreCorruptFiles: Boolean,
      ignoreMissingFiles: Boolean) =
    this(
      sc,
      HadoopRDD.completed(HadoopRDD.skipping(broadcastedConf.value.value, ignoreCorruptFiles, ignoreMissingFiles), initLocalJobConfFuncOpt),
      inputFormatClass,
      keyClass,
      valueClass,
      minPartitions)

  override def persist(storageLevel: StorageLevel): this.type = super.persist(storageLevel)
}

private[spark] object HadoopRDD {
  private[rdd] def skipping(base: Configuration, corruptFiles: Boolean, missingFiles: Boolean): JobConf = {
    val conf = new JobConf(base)
    conf.setBoolean(FileKeys.IGNORE_CORRUPT.key, corruptFiles)
    conf.setBoolean(FileKeys.IGNORE_MISSING.key, missingFiles)
    conf
  }

  private def completed(conf: JobConf, complete: Option[JobConf => Unit]): JobConf = {
    complete.foreach(_(conf))
    conf
  }
}

/** The pairs of an input format of Hadoop's new API, `org.apache.hadoop.mapreduce`. */
@SerialVersionUID(1L)
class NewHadoopRDD[K, V] private[spark] (sc: SparkContext, input: FormatInput)
    extends HadoopFormatRDD[K, V, mapreduce.InputSplit](sc, input, classOf[NewHadoopRDD[_, _]]) {

  def this(
      sc: SparkContext,
      inputFormatClass: Class[_ <: mapreduce.InputFormat[K, V]],
      keyClass: Class[K],
      valueClass: Class[V],
      _conf: Configuration) =
    this(sc, new FormatInput(new NewApiInput(inputFormatClass), null, HadoopSettings.of(_conf), false))

  def this(
      sc: SparkContext,
      inputFormatClass: Class[_ <: mapreduce.InputFormat[K, V]],
      keyClass: Class[K],
      valueClass: Class[V],
      _conf: Configuration,
      ignoreCorruptFiles: Boolean,
      ignoreMissingFiles: Boolean) =
    this(sc, inputFormatClass, keyClass, valueClass, HadoopRDD.skipping(_conf, ignoreCorruptFiles, ignoreMissingFiles))

  override def persist(storageLevel: StorageLevel): this.type = super.persist(storageLevel)
}
