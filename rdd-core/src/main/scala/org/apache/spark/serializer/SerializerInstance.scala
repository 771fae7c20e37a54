package org.apache.spark.serializer

import dev.quickmatch.codec.Codecs
import dev.quickmatch.codec.PortableSerial
import dev.quickmatch.config.Settings

import java.io.DataInputStream
import java.io.DataOutputStream
import java.io.InputStream
import java.io.OutputStream
import java.io.StreamCorruptedException
import java.nio.ByteBuffer
import scala.reflect.ClassTag

/** Turns one object into bytes, and back. For one thread at a time. */
abstract class SerializerInstance {
  def serialize[T: ClassTag](t: T): ByteBuffer

  def deserialize[T: ClassTag](bytes: ByteBuffer): T

  def deserialize[T: ClassTag](bytes: ByteBuffer, loader: ClassLoader): T

  def serializeStream(s: OutputStream): SerializationStream

  def deserializeStream(s: InputStream): DeserializationStream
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

  /** Each object is its length, and then its bytes. */
  override def serializeStream(s: OutputStream): SerializationStream = new SerializationStream {
    private val out = new DataOutputStream(s)

    override def writeObject[T: ClassTag](t: T): SerializationStream = {
      val bytes = serialize(t).array
      out.writeInt(bytes.length)
      out.write(bytes)
      this
    }

    override def flush(): Unit = out.flush()

    override def close(): Unit = out.close()
  }

  override def deserializeStream(s: InputStream): DeserializationStream = new DeserializationStream {
    private val in = new DataInputStream(s)

    override def readObject[T: ClassTag](): T = {
      val length = in.readInt()
      val bytes = in.readNBytes(length)
      if (bytes.length < length) throw new StreamCorruptedException("The stream ends within an object")
      deserialize[T](ByteBuffer.wrap(bytes))
    }

    override def close(): Unit = in.close()
  }

  private def codecsOf(loader: ClassLoader): Codecs = {
    if ((codecs eq null) || (codecs.loader ne loader)) codecs = new Codecs(loader, new Settings(settings))
    codecs
  }
}
