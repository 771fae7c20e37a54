package org.apache.spark.internal

import org.slf4j.Logger
import org.slf4j.LoggerFactory

/** Gives a class a logger under its own name. A message is built only if its level is on. */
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
}
