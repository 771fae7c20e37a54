package org.apache.spark

import org.apache.hadoop.io._

import scala.reflect.ClassTag

/** How `sequenceFile[K, V]` makes a `T` from a Writable. */
class WritableConverter[T](val writableClass: ClassTag[T] => Class[_ <: Writable], val convert: Writable => T)
    extends Serializable

object WritableConverter {
  private def from[T, W <: Writable](writable: Class[W])(convert: W => T): WritableConverter[T] =
    new WritableConverter[T](_ => writable, value => convert(writable.cast(value)))

  implicit def intWritableConverter(): WritableConverter[Int] = from(classOf[IntWritable])(_.get)

  implicit def longWritableConverter(): WritableConverter[Long] = from(classOf[LongWritable])(_.get)

  implicit def doubleWritableConverter(): WritableConverter[Double] = from(classOf[DoubleWritable])(_.get)

  implicit def floatWritableConverter(): WritableConverter[Float] = from(classOf[FloatWritable])(_.get)

  implicit def booleanWritableConverter(): WritableConverter[Boolean] = from(classOf[BooleanWritable])(_.get)

  implicit def bytesWritableConverter(): WritableConverter[Array[Byte]] = from(classOf[BytesWritable])(_.copyBytes)

  implicit def stringWritableConverter(): WritableConverter[String] = from(classOf[Text])(_.toString)

  implicit def writableWritableConverter[T <: Writable](): WritableConverter[T] =
    new WritableConverter[T](_.runtimeClass.asInstanceOf[Class[T]], _.asInstanceOf[T])

  implicit val intWritableConverterFn: () => WritableConverter[Int] = () => intWritableConverter()
  implicit val longWritableConverterFn: () => WritableConverter[Long] = () => longWritableConverter()
  implicit val doubleWritableConverterFn: () => WritableConverter[Double] = () => doubleWritableConverter()
  implicit val floatWritableConverterFn: () => WritableConverter[Float] = () => floatWritableConverter()
  implicit val booleanWritableConverterFn: () => WritableConverter[Boolean] = () => booleanWritableConverter()
  implicit val bytesWritableConverterFn: () => WritableConverter[Array[Byte]] = () => bytesWritableConverter()
  implicit val stringWritableConverterFn: () => WritableConverter[String] = () => stringWritableConverter()

  implicit def writableWritableConverterFn[T <: Writable: ClassTag]: () => WritableConverter[T] =
    () => writableWritableConverter[T]()
}

/** How `saveAsSequenceFile` makes a Writable from a `T`. */
class WritableFactory[T](val writableClass: ClassTag[T] => Class[_ <: Writable], val convert: T => Writable)
    extends Serializable

object WritableFactory {
  private def to[T, W <: Writable](writable: Class[W])(convert: T => W): WritableFactory[T] =
    new WritableFactory[T](_ => writable, convert)

  implicit def intWritableFactory: WritableFactory[Int] = to(classOf[IntWritable])(new IntWritable(_))

  implicit def longWritableFactory: WritableFactory[Long] = to(classOf[LongWritable])(new LongWritable(_))

  implicit def floatWritableFactory: WritableFactory[Float] = to(classOf[FloatWritable])(new FloatWritable(_))

  implicit def doubleWritableFactory: WritableFactory[Double] = to(classOf[DoubleWritable])(new DoubleWritable(_))

  implicit def booleanWritableFactory: WritableFactory[Boolean] = to(classOf[BooleanWritable])(new BooleanWritable(_))

  implicit def bytesWritableFactory: WritableFactory[Array[Byte]] =
    to(classOf[BytesWritable])((bytes: Array[Byte]) => new BytesWritable(bytes))

  implicit def stringWritableFactory: WritableFactory[String] = to(classOf[Text])((text: String) => new Text(text))

  implicit def writableWritableFactory[T <: Writable: ClassTag]: WritableFactory[T] =
    new WritableFactory[T](_.runtimeClass.asInstanceOf[Class[T]], writable => writable)
}
