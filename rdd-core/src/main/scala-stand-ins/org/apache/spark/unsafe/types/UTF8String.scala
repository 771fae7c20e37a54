package org.apache.spark.unsafe.types

import java.nio.charset.StandardCharsets.UTF_8

/** Only as much as a caller of `InputFileBlockHolder` needs. */
final class UTF8String private[spark] (text: String) extends Serializable {
  def getBytes: Array[Byte] = text.getBytes(UTF_8)

  def numBytes(): Int = getBytes.length

  override def equals(other: Any): Boolean = other.isInstanceOf[UTF8String] && other.toString == text

  override def hashCode: Int = text.hashCode

  override def toString: String = text
}
