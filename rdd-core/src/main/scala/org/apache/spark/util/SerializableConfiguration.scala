package org.apache.spark.util

import org.apache.hadoop.conf.Configuration

import java.io.ObjectInputStream
import java.io.ObjectOutputStream

/** Lets a function or a broadcast hold Hadoop's settings. */
@SerialVersionUID(1L)
class SerializableConfiguration(@transient var value: Configuration) extends Serializable {
  private def writeObject(out: ObjectOutputStream): Unit = {
    out.defaultWriteObject()
    value.write(out)
  }

  private def readObject(in: ObjectInputStream): Unit = {
    in.defaultReadObject()
    value = new Configuration(false)
    value.readFields(in)
  }
}
