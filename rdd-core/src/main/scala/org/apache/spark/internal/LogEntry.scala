package org.apache.spark.internal

import java.util.{HashMap => JavaHashMap}
import java.util.{Map => JavaMap}
import scala.language.implicitConversions

/** The name of a value in a structured message. */
trait LogKey {
  def name(): String
}

/** A named value in a structured message. */
final class MDC(val key: LogKey, val value: Any)

/** What `log"..."` makes: the text, and its values by their names. */
case class MessageWithContext(message: String, context: JavaMap[String, String]) {
  def +(other: MessageWithContext): MessageWithContext = {
    val both = new JavaHashMap[String, String](context)
    both.putAll(other.context)
    MessageWithContext(message + other.message, both)
  }

  def stripMargin: MessageWithContext = copy(message = message.stripMargin)
}

/** A structured message that is built only if it is logged. */
class LogEntry(build: => MessageWithContext) {
  private lazy val built = build

  def message: String = built.message

  def context: JavaMap[String, String] = built.context
}

object LogEntry {
  implicit def from(build: => MessageWithContext): LogEntry = new LogEntry(build)
}
