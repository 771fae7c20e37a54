package org.apache.spark.rdd

import org.apache.hadoop.io.Writable
import org.apache.hadoop.io.compress.CompressionCodec
import org.apache.hadoop.mapred.SequenceFileOutputFormat
import org.apache.spark.internal.Logging

import scala.reflect.ClassTag

/** Saves an RDD of pairs whose keys and values are Writables, or convert to them. */
class SequenceFileRDDFunctions[K, V](
    self: RDD[(K, V)],
    _keyWritableClass: Class[_ <: Writable],
    _valueWritableClass: Class[_ <: Writable])(implicit
    toKey: K => Writable,
    kt: ClassTag[K],
    toValue: V => Writable,
    vt: ClassTag[V])
    extends Logging
    with Serializable {

  def saveAsSequenceFile(path: String, codec: Option[Class[_ <: CompressionCodec]] = None): Unit = {
    val (key, value) = (toKey, toValue)
    val format = classOf[SequenceFileOutputFormat[Writable, Writable]]
    self
      .map(pair => (key(pair._1), value(pair._2)))
      .saveAsHadoopFile(path, _keyWritableClass, _valueWritableClass, format, codec = codec)
  }
}
