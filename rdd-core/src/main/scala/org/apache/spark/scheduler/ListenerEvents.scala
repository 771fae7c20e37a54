package org.apache.spark.scheduler

import dev.quickmatch.events.Event
import dev.quickmatch.events.{TaskMetrics => Measured}
import dev.quickmatch.history.EventFeed
import org.apache.spark.ExceptionFailure
import org.apache.spark.ExecutorLostFailure
import org.apache.spark.ScalaVersion._
import org.apache.spark.SparkException
import org.apache.spark.Success
import org.apache.spark.TaskEndReason
import org.apache.spark.TaskKilled
import org.apache.spark.executor.ExecutorMetrics
import org.apache.spark.executor.TaskMetrics
import org.apache.spark.scheduler.cluster.ExecutorInfo

import java.util.Properties
import scala.collection.mutable

/** Turns the engine's events into a listener's. It remembers only what is running, and skips ends that had no start. */
private final class ListenerEvents(attemptId: Option[String], tell: (SparkListenerInterface => Unit) => Unit)
    extends EventFeed.Subscriber {
  import ListenerEvents._

  private val hosts = mutable.Map.empty[String, String]
  private val jobs = mutable.LinkedHashMap.empty[Int, Job]
  private val stages = mutable.LinkedHashMap.empty[Int, StageInfo]
  private val tasks = mutable.LinkedHashMap.empty[Long, Task]

  override def accept(event: Event, properties: java.util.Map[String, String]): Unit = event match {
    case start: Event.ApplicationStarted =>
      tell(
        _.onApplicationStart(
          SparkListenerApplicationStart(start.name, Some(start.id), start.time, start.user, attemptId)))
    case end: Event.ApplicationEnded => tell(_.onApplicationEnd(SparkListenerApplicationEnd(end.time)))
    case added: Event.ExecutorAdded => executorAdded(added)
    case removal: Event.ExecutorRemoved => executorRemoved(removal)
    case start: Event.JobStarted => jobStarted(start, properties)
    case end: Event.JobEnded => jobEnded(end)
    case start: Event.StageStarted => stageStarted(start)
    case end: Event.StageEnded => stageEnded(end)
    case start: Event.TaskStarted => taskStarted(start)
    case end: Event.TaskEnded => taskEnded(end.id, end.time, reasonOf(end), end.metrics)
    case dropped: Event.RddDropped => tell(_.onUnpersistRDD(SparkListenerUnpersistRDD(dropped.rdd)))
    case _ => ()
  }

  private def executorAdded(added: Event.ExecutorAdded): Unit = if (hosts.put(added.id, added.host).isEmpty) {
    val logs = Option(added.logUrl).toList.flatMap(url => List("stdout", "stderr").map(log => (log, s"$url/$log")))
    val info = new ExecutorInfo(added.host, added.slots, logs.toMap)
    tell(_.onExecutorAdded(SparkListenerExecutorAdded(added.time, added.id, info)))
  }

  private def executorRemoved(removal: Event.ExecutorRemoved): Unit = if (hosts.remove(removal.id).nonEmpty) {
    val reason = ExecutorLostFailure(removal.id, reason = Some(removal.reason))
    for ((id, task) <- tasks.toList if task.info.executorId == removal.id)
      taskEnded(id, removal.time, reason, Measured.NONE)
    tell(_.onExecutorRemoved(SparkListenerExecutorRemoved(removal.time, removal.id, removal.reason)))
  }

  private def jobStarted(start: Event.JobStarted, local: java.util.Map[String, String]): Unit = {
    val job = new Job(start.stages.asScala.toList)
    local.forEach((key, value) => job.properties.setProperty(key, value))
    jobs(start.id) = job
    val infos = job.shapes.map(shape => infoOf(shape.id, 0, shape.callSite, shape.tasks, Some(shape)))
    tell(_.onJobStart(SparkListenerJobStart(start.id, start.time, infos, job.properties)))
  }

  private def jobEnded(end: Event.JobEnded): Unit = if (jobs.remove(end.id).nonEmpty) {
    val result = if (end.error eq null) JobSucceeded else JobFailed(new SparkException(end.error))
    tell(_.onJobEnd(SparkListenerJobEnd(end.id, end.time, result)))
  }

  /** A stage of an earlier job runs again on behalf of a later one, which does not list it. */
  private def stageStarted(start: Event.StageStarted): Unit =
    jobs.values.find(_.shapes.exists(_.id == start.id)).orElse(jobs.values.headOption).foreach { job =>
      val shape = job.shapes.find(_.id == start.id)
      val attempt = job.runs.getOrElse(start.id, if (shape.isEmpty) 1 else 0)
      job.runs(start.id) = attempt + 1
      val info = infoOf(start.id, attempt, start.callSite, start.tasks, shape)
      info.submissionTime = Some(start.time)
      stages(start.id) = info
      tell(_.onStageSubmitted(SparkListenerStageSubmitted(info, job.properties)))
    }

  private def stageEnded(end: Event.StageEnded): Unit = stages.remove(end.id).foreach { info =>
    info.completionTime = Some(end.time)
    if (!end.complete) info.failureReason = Some("It ended before all its tasks had succeeded. The job's end says why.")
    tell(_.onStageCompleted(SparkListenerStageCompleted(info)))
  }

  private def taskStarted(start: Event.TaskStarted): Unit = stages.get(start.stage).foreach { stage =>
    val host = hosts.getOrElse(start.executor, "")
    val info = new TaskInfo(start.id, start.partition, start.attempt, start.time, start.executor, host)
    val givesResult = jobs.values.exists(_.shapes.lastOption.exists(_.id == start.stage))
    tasks(start.id) = new Task(stage, info, if (givesResult) "ResultTask" else "ShuffleMapTask")
    tell(_.onTaskStart(SparkListenerTaskStart(stage.stageId, stage.attemptNumber(), info)))
  }

  private def taskEnded(id: Long, time: Long, reason: TaskEndReason, measured: Measured): Unit =
    tasks.remove(id).foreach { task =>
      import task._
      info.finishTime = time
      info.killed = reason.isInstanceOf[TaskKilled]
      info.failed = reason != Success && !info.killed
      if (info.successful) stage.taskMetrics.add(measured)
      val metrics = new TaskMetrics().add(measured)
      val end =
        SparkListenerTaskEnd(stage.stageId, stage.attemptNumber(), kind, reason, info, new ExecutorMetrics, metrics)
      tell(_.onTaskEnd(end))
    }
}

private object ListenerEvents {
  private final class Job(val shapes: List[Event.StageShape]) {
    val properties = new Properties

    /** How often each stage has started. */
    val runs = mutable.Map.empty[Int, Int]
  }

  private final class Task(val stage: StageInfo, val info: TaskInfo, val kind: String)

  private def infoOf(id: Int, attempt: Int, site: String, tasks: Int, shape: Option[Event.StageShape]) =
    new StageInfo(id, attempt, site, tasks, shape.toList.flatMap(_.parents.asScala.map(_.intValue)), site)

  private def reasonOf(end: Event.TaskEnded): TaskEndReason = end.ending match {
    case Event.Ending.SUCCESS => Success
    case Event.Ending.KILLED => new TaskKilled("its result is no longer needed")
    case Event.Ending.FAILED => new ExceptionFailure(String.valueOf(end.error))
  }
}
