package org.apache.spark.serializer

import dev.quickmatch.codec.Codecs
import dev.quickmatch.codec.PortableSerial
import dev.quickmatch.config.Settings

import java.nio.ByteBuffer
import scala.reflect.ClassTag

/** Turns one object into bytes, and back. For one thread at a time. */
abstract class SerializerInstance {
  def serialize[T: ClassTag](t: T): ByteBuffer

  def deserialize[T: ClassTag](bytes: ByteBuffer): T

  def deserialize[T: ClassTag](bytes: ByteBuffer, loader: ClassLoader): T
}

/** Programs may store the bytes, so they have the form that records have in checkpoints. */
private final class PortableInstance(settings: java.util.Map[String, String], takesAnyRecord: Boolean)
    extends SerializerInstance {
  private[this] var codecs: Codecs = _

  override def serialize[T: ClassTag](t: T): ByteBuffer = ByteBuffer.wrap(
    if (takesAnyRecord) PortableSerial.writeRecord(t, codecsOf(Thread.currentThread.getContextClassLoader))
    else PortableSerial.write(t))

  override def deserialize[T: ClassTag](bytes: ByteBuffer): T =
    deserialize[T](bytes, Thread.currentThread.getContextClassLoader)

  override def deserialize[T: ClassTag](bytes: ByteBuffer, loader: ClassLoader): T = {
    val all = new Array[Byte](bytes.remaining)
    bytes.get(all)
    PortableSerial.read(all, all.length, codecsOf(loader)).asInstanceOf[T]
  }

  private def codecsOf(loader: ClassLoader): Codecs = {
    if ((codecs eq null) || (codecs.loader ne loader)) codecs = new Codecs(loader, new Settings(settings))
    codecs
  }
}
