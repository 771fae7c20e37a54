package org.apache.spark

import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.io.ObjectWritable
import org.apache.hadoop.io.Writable

import java.io.ObjectInputStream
import java.io.ObjectOutputStream

/** Lets a function or a broadcast hold a Writable. */
@SerialVersionUID(1L)
class SerializableWritable[T <: Writable](@transient var t: T) extends Serializable {
  def value: T = t

  override def toString: String = t.toString

  private def writeObject(out: ObjectOutputStream): Unit = {
    out.defaultWriteObject()
    new ObjectWritable(t).write(out)
  }

  private def readObject(in: ObjectInputStream): Unit = {
    in.defaultReadObject()
    t = ObjectWritable.readObject(in, new Configuration(false)).asInstanceOf[T]
  }
}
