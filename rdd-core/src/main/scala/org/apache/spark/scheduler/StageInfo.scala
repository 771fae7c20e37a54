package org.apache.spark.scheduler

import org.apache.spark.executor.TaskMetrics

/**
 * One run of a stage. A stage runs again, for the tasks whose output was lost.
 *
 * @param details the same line of the program as `name`
 */
class StageInfo private[spark] (
    val stageId: Int,
    attempt: Int,
    val name: String,
    val numTasks: Int,
    val parentIds: Seq[Int],
    val details: String) {

  var submissionTime: Option[Long] = None
  var completionTime: Option[Long] = None
  var failureReason: Option[String] = None

  /** The sums over its tasks that have succeeded so far. */
  val taskMetrics: TaskMetrics = new TaskMetrics

  def attemptNumber(): Int = attempt

  private[spark] def getStatusString: String =
    if (completionTime.isEmpty) "running" else if (failureReason.isEmpty) "succeeded" else "failed"
}

/** One attempt of a task. */
class TaskInfo private[spark] (
    val taskId: Long,
    val index: Int,
    val attemptNumber: Int,
    val launchTime: Long,
    val executorId: String,
    val host: String) {

  var finishTime: Long = 0
  var failed: Boolean = false
  var killed: Boolean = false

  def partitionId: Int = index

  def id: String = s"$index.$attemptNumber"

  def finished: Boolean = finishTime != 0

  def running: Boolean = !finished

  def successful: Boolean = finished && !failed && !killed

  def status: String = if (running) "RUNNING" else if (failed) "FAILED" else if (killed) "KILLED" else "SUCCESS"

  def duration: Long =
    if (finished) finishTime - launchTime else throw new UnsupportedOperationException("The task has not finished")
}
