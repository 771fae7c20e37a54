package org.apache.spark.rdd

import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.io.compress.CompressionCodec
import org.apache.hadoop.mapred.JobConf
import org.apache.hadoop.mapred.OutputFormat
import org.apache.hadoop.mapreduce.{OutputFormat => NewOutputFormat}

import scala.reflect.ClassTag

/** Saves pairs through the output formats of both of Hadoop's APIs. */
private[spark] trait PairSaving[K, V] {
  private[rdd] def pairRdd: RDD[(K, V)]

  private[spark] def keyClass: Class[_]

  private[spark] def valueClass: Class[_]

  def saveAsHadoopFile[F <: OutputFormat[K, V]](path: String)(implicit fm: ClassTag[F]): Unit =
    saveAsHadoopFile(path, keyClass, valueClass, fm.runtimeClass.asInstanceOf[Class[F]])

  def saveAsHadoopFile[F <: OutputFormat[K, V]](path: String, codec: Class[_ <: CompressionCodec])(implicit
      fm: ClassTag[F]): Unit =
    saveAsHadoopFile(path, keyClass, valueClass, fm.runtimeClass.asInstanceOf[Class[F]], codec)

  def saveAsHadoopFile(
      path: String,
      keyClass: Class[_],
      valueClass: Class[_],
      outputFormatClass: Class[_ <: OutputFormat[_, _]],
      codec: Class[_ <: CompressionCodec]): Unit =
    saveAsHadoopFile(path, keyClass, valueClass, outputFormatClass, new JobConf(contextSettings), Option(codec))

  def saveAsHadoopFile(
      path: String,
      keyClass: Class[_],
      valueClass: Class[_],
      outputFormatClass: Class[_ <: OutputFormat[_, _]],
      conf: JobConf = new JobConf(contextSettings),
      codec: Option[Class[_ <: CompressionCodec]] = None): Unit =
    new PairFunctions(pairRdd).saveAsHadoopFile(path, keyClass, valueClass, outputFormatClass, conf, codec.orNull)

  def saveAsHadoopDataset(conf: JobConf): Unit = new PairFunctions(pairRdd).saveAsHadoopDataset(conf)

  def saveAsNewAPIHadoopFile[F <: NewOutputFormat[K, V]](path: String)(implicit fm: ClassTag[F]): Unit =
    saveAsNewAPIHadoopFile(path, keyClass, valueClass, fm.runtimeClass.asInstanceOf[Class[F]])

  def saveAsNewAPIHadoopFile(
      path: String,
      keyClass: Class[_],
      valueClass: Class[_],
      outputFormatClass: Class[_ <: NewOutputFormat[_, _]],
      conf: Configuration = contextSettings): Unit =
    new PairFunctions(pairRdd).saveAsNewAPIHadoopFile(path, keyClass, valueClass, outputFormatClass, conf)

  def saveAsNewAPIHadoopDataset(conf: Configuration): Unit = new PairFunctions(pairRdd).saveAsNewAPIHadoopDataset(conf)

  private def contextSettings: Configuration = pairRdd.context.hadoopConfiguration
}
