package org.apache.spark.unsafe.types

import java.nio.charset.StandardCharsets.UTF_8

/** Only as much as a caller of `InputFileBlockHolder` needs. */
final case class UTF8String private[spark] (private val text: String) {
  def getBytes: Array[Byte] = text.getBytes(UTF_8)

  def numBytes(): Int = getBytes.length

  override def toString: String = text
}
