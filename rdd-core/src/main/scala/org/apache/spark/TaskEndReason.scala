package org.apache.spark

sealed trait TaskEndReason

case object Success extends TaskEndReason

sealed trait TaskFailedReason extends TaskEndReason {
  def toErrorString: String
}

/** The task threw, or missed its input. */
class ExceptionFailure private[spark] (val fullStackTrace: String) extends TaskFailedReason {
  private def heading = fullStackTrace.takeWhile(_ != '\n').split(": ", 2)

  def className: String = heading.head

  def description: String = heading.last

  override def toErrorString: String = fullStackTrace

  override def toString: String = s"ExceptionFailure(${heading.mkString(",")})"
}

class TaskKilled private[spark] (val reason: String) extends TaskFailedReason {
  override def toErrorString: String = s"TaskKilled ($reason)"

  override def toString: String = toErrorString
}

case class ExecutorLostFailure(execId: String, exitCausedByApp: Boolean = true, reason: Option[String])
    extends TaskFailedReason {
  override def toErrorString: String = s"Executor $execId was lost" + reason.fold("")(": " + _)
}
