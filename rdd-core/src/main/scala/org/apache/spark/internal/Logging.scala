package org.apache.spark.internal

import org.slf4j.Logger
import org.slf4j.LoggerFactory
import org.slf4j.event.Level

import java.util.Locale

/**
 * Gives a class a logger under its own name. A message is built only if its level is on.
 *
 * A class that mixed in Spark 4's trait names the structured messages' classes, and cannot be serialised without them.
 */
trait Logging {
  protected def logName: String = getClass.getName.stripSuffix("$")

  protected def log: Logger = LoggerFactory.getLogger(logName)

  protected def isTraceEnabled(): Boolean = log.isTraceEnabled

  protected def logTrace(msg: => String): Unit = if (log.isTraceEnabled) log.trace(msg)

  protected def logTrace(msg: => String, throwable: Throwable): Unit = if (log.isTraceEnabled) log.trace(msg, throwable)

  protected def logDebug(msg: => String): Unit = if (log.isDebugEnabled) log.debug(msg)

  protected def logDebug(msg: => String, throwable: Throwable): Unit = if (log.isDebugEnabled) log.debug(msg, throwable)

  protected def logInfo(msg: => String): Unit = if (log.isInfoEnabled) log.info(msg)

  protected def logInfo(msg: => String, throwable: Throwable): Unit = if (log.isInfoEnabled) log.info(msg, throwable)

  protected def logWarning(msg: => String): Unit = if (log.isWarnEnabled) log.warn(msg)

  protected def logWarning(msg: => String, throwable: Throwable): Unit = if (log.isWarnEnabled) log.warn(msg, throwable)

  protected def logError(msg: => String): Unit = if (log.isErrorEnabled) log.error(msg)

  protected def logError(msg: => String, throwable: Throwable): Unit = if (log.isErrorEnabled) log.error(msg, throwable)

  protected def logTrace(entry: LogEntry): Unit = logEntry(Level.TRACE, entry, null)

  protected def logTrace(entry: LogEntry, throwable: Throwable): Unit = logEntry(Level.TRACE, entry, throwable)

  protected def logDebug(entry: LogEntry): Unit = logEntry(Level.DEBUG, entry, null)

  protected def logDebug(entry: LogEntry, throwable: Throwable): Unit = logEntry(Level.DEBUG, entry, throwable)

  protected def logInfo(entry: LogEntry): Unit = logEntry(Level.INFO, entry, null)

  protected def logInfo(entry: LogEntry, throwable: Throwable): Unit = logEntry(Level.INFO, entry, throwable)

  protected def logWarning(entry: LogEntry): Unit = logEntry(Level.WARN, entry, null)

  protected def logWarning(entry: LogEntry, throwable: Throwable): Unit = logEntry(Level.WARN, entry, throwable)

  protected def logError(entry: LogEntry): Unit = logEntry(Level.ERROR, entry, null)

  protected def logError(entry: LogEntry, throwable: Throwable): Unit = logEntry(Level.ERROR, entry, throwable)

  protected def logBasedOnLevel(level: Level)(f: => MessageWithContext): Unit = logEntry(level, f, null)

  /** A log's pattern can show the entries with `%X`. */
  protected def withLogContext(context: java.util.Map[String, String])(body: => Unit): Unit = {
    val outer = org.slf4j.MDC.getCopyOfContextMap
    context.forEach(org.slf4j.MDC.put(_, _))
    try body
    finally if (outer eq null) org.slf4j.MDC.clear() else org.slf4j.MDC.setContextMap(outer)
  }

  protected def MDC(key: LogKey, value: Any): MDC = new MDC(key, value)

  implicit class LogStringContext(val sc: StringContext) {
    def log(args: MDC*): MessageWithContext = {
      val context = new java.util.HashMap[String, String]
      args.foreach(arg => context.put(arg.key.name().toLowerCase(Locale.ROOT), s"${arg.value}"))
      MessageWithContext(sc.s(args.map(_.value): _*), context)
    }
  }

  private def logEntry(level: Level, entry: LogEntry, throwable: Throwable): Unit =
    if (log.isEnabledForLevel(level)) {
      withLogContext(entry.context)(log.atLevel(level).setCause(throwable).log(entry.message))
    }
}
