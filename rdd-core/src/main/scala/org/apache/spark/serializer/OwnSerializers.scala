package org.apache.spark.serializer

import com.esotericsoftware.kryo
import com.esotericsoftware.kryo.Kryo
import com.esotericsoftware.kryo.SerializerFactory.SingletonSerializerFactory
import com.esotericsoftware.kryo.io.Input
import com.esotericsoftware.kryo.io.Output
import dev.quickmatch.base.Internal
import dev.quickmatch.codec.SerializerAdapter
import dev.quickmatch.config.Settings
import dev.quickmatch.config.UsageException
import org.apache.spark.SparkConf

import java.nio.ByteBuffer
import scala.reflect.ClassTag

/** Puts a `spark.serializer` of the program's own to work. */
@Internal
final class OwnSerializers extends SerializerAdapter {
  override def setUp(target: Kryo, serializer: Class[_], settings: Settings): Unit =
    OwnSerializers.create(serializer, new SparkConf(false).putAll(settings.values)) match {
      case subclass: KryoSerializer => subclass.adjust(target)
      case other =>
        val instance = other.setDefaultClassLoader(target.getClassLoader).newInstance()
        target.setDefaultSerializer(new SingletonSerializerFactory(new ByInstance(instance)))
    }
}

private[spark] object OwnSerializers {
  def create(serializer: Class[_], conf: SparkConf): Serializer = {
    val constructors = serializer.getConstructors.filter(_ => classOf[Serializer].isAssignableFrom(serializer))
    constructors
      .find(_.getParameterTypes.sameElements(Array(classOf[SparkConf])))
      .map(_.newInstance(conf))
      .orElse(constructors.find(_.getParameterCount == 0).map(_.newInstance()))
      .getOrElse(throw new UsageException(
        s"The class ${serializer.getName}, named in spark.serializer, must extend Serializer and have a public " +
          "constructor that takes a SparkConf or nothing."))
      .asInstanceOf[Serializer]
  }
}

/** Checkpoints name this class. */
private final class ByInstance(instance: SerializerInstance) extends kryo.Serializer[AnyRef] {
  override def write(owner: Kryo, out: Output, value: AnyRef): Unit = {
    val buffer = instance.serialize(value)(ClassTag(value.getClass))
    val bytes = new Array[Byte](buffer.remaining)
    buffer.get(bytes)
    out.writeVarInt(bytes.length, true)
    out.writeBytes(bytes)
  }

  override def read(owner: Kryo, in: Input, expected: Class[_ <: AnyRef]): AnyRef =
    instance.deserialize(ByteBuffer.wrap(in.readBytes(in.readVarInt(true))), owner.getClassLoader)(
      ClassTag[AnyRef](expected))
}
