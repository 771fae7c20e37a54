package org.apache.spark.scheduler

import org.apache.spark.TaskEndReason
import org.apache.spark.executor.ExecutorMetrics
import org.apache.spark.executor.TaskMetrics
import org.apache.spark.scheduler.cluster.ExecutorInfo

import java.util.Properties

/** Times are in milliseconds since the epoch. */
trait SparkListenerEvent

case class SparkListenerApplicationStart(
    appName: String,
    appId: Option[String],
    time: Long,
    sparkUser: String,
    appAttemptId: Option[String],
    driverLogs: Option[collection.Map[String, String]] = None,
    driverAttributes: Option[collection.Map[String, String]] = None)
    extends SparkListenerEvent

case class SparkListenerApplicationEnd(time: Long, exitCode: Option[Int] = None) extends SparkListenerEvent

/** `stageInfos` lacks the stages whose output an earlier job has left. */
case class SparkListenerJobStart(jobId: Int, time: Long, stageInfos: Seq[StageInfo], properties: Properties = null)
    extends SparkListenerEvent {
  val stageIds: Seq[Int] = stageInfos.map(_.stageId)
}

case class SparkListenerJobEnd(jobId: Int, time: Long, jobResult: JobResult) extends SparkListenerEvent

sealed trait JobResult

case object JobSucceeded extends JobResult

case class JobFailed(exception: Exception) extends JobResult

case class SparkListenerStageSubmitted(stageInfo: StageInfo, properties: Properties = null) extends SparkListenerEvent

case class SparkListenerStageCompleted(stageInfo: StageInfo) extends SparkListenerEvent

case class SparkListenerTaskStart(stageId: Int, stageAttemptId: Int, taskInfo: TaskInfo) extends SparkListenerEvent

case class SparkListenerTaskEnd(
    stageId: Int,
    stageAttemptId: Int,
    taskType: String,
    reason: TaskEndReason,
    taskInfo: TaskInfo,
    taskExecutorMetrics: ExecutorMetrics,
    taskMetrics: TaskMetrics)
    extends SparkListenerEvent

case class SparkListenerExecutorAdded(time: Long, executorId: String, executorInfo: ExecutorInfo)
    extends SparkListenerEvent

case class SparkListenerExecutorRemoved(time: Long, executorId: String, reason: String) extends SparkListenerEvent

case class SparkListenerUnpersistRDD(rddId: Int) extends SparkListenerEvent
