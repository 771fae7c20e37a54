package org.apache.spark.serializer

import java.io.Closeable
import java.io.EOFException
import scala.reflect.ClassTag

abstract class SerializationStream extends Closeable {
  def writeObject[T: ClassTag](t: T): SerializationStream

  def writeKey[T: ClassTag](key: T): SerializationStream = writeObject(key)

  def writeValue[T: ClassTag](value: T): SerializationStream = writeObject(value)

  def writeAll[T: ClassTag](iter: Iterator[T]): SerializationStream = iter.foldLeft(this)(_.writeObject(_))

  def flush(): Unit

  override def close(): Unit
}

/** A read beyond the last object throws `EOFException`. */
abstract class DeserializationStream extends Closeable {
  def readObject[T: ClassTag](): T

  def readKey[T: ClassTag](): T = readObject[T]()

  def readValue[T: ClassTag](): T = readObject[T]()

  override def close(): Unit

  /** Closes the stream at its end. */
  def asIterator: Iterator[Any] = untilTheEnd(readObject[Any]())

  /** Closes the stream at its end. */
  def asKeyValueIterator: Iterator[(Any, Any)] = untilTheEnd((readKey[Any](), readValue[Any]()))

  private def untilTheEnd[T](read: => T): Iterator[T] = Iterator
    .continually {
      try Some(read)
      catch {
        case _: EOFException =>
          close()
          None
      }
    }
    .takeWhile(_.isDefined)
    .map(_.get)
}
