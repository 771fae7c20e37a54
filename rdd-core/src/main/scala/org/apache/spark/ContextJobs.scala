package org.apache.spark

import dev.quickmatch.base.Internal
import dev.quickmatch.driver.coordination.LocalProperties
import dev.quickmatch.driver.operations.Actions
import org.apache.spark.ScalaVersion._
import org.apache.spark.rdd.RDD

import scala.reflect.ClassTag
import scala.util.control.NonFatal

/** The methods of a context that run, label and cancel jobs. */
private[spark] trait ContextJobs { self: SparkContext =>

  /** Calls the function on each of the partitions, and returns its results in the order given. */
  def runJob[T, U: ClassTag](rdd: RDD[T], func: (TaskContext, Iterator[T]) => U, partitions: Seq[Int]): Array[U] = {
    val results = rdd.mapPartitions(records => Iterator.single(func(TaskContext.get(), records)))
    Actions.collectPartitions[U](results.engineRdd, partitions: _*).asScala.map(_.get(0)).toArray
  }

  def runJob[T, U: ClassTag](rdd: RDD[T], func: Iterator[T] => U, partitions: Seq[Int]): Array[U] =
    runJob(rdd, (_: TaskContext, records: Iterator[T]) => func(records), partitions)

  def runJob[T, U: ClassTag](rdd: RDD[T], func: (TaskContext, Iterator[T]) => U): Array[U] =
    runJob(rdd, func, 0 until rdd.getNumPartitions)

  def runJob[T, U: ClassTag](rdd: RDD[T], func: Iterator[T] => U): Array[U] =
    runJob(rdd, func, 0 until rdd.getNumPartitions)

  /** The handler gets each result with its place in `partitions`, in that order, once the job has succeeded. */
  def runJob[T, U: ClassTag](
      rdd: RDD[T],
      func: (TaskContext, Iterator[T]) => U,
      partitions: Seq[Int],
      resultHandler: (Int, U) => Unit): Unit =
    runJob(rdd, func, partitions).iterator.zipWithIndex.foreach { case (result, place) =>
      try resultHandler(place, result)
      catch { case NonFatal(e) => throw new SparkException(s"The handler of the job's results threw $e", e) }
    }

  def runJob[T, U: ClassTag](
      rdd: RDD[T],
      processPartition: (TaskContext, Iterator[T]) => U,
      resultHandler: (Int, U) => Unit): Unit =
    runJob(rdd, processPartition, 0 until rdd.getNumPartitions, resultHandler)

  def runJob[T, U: ClassTag](rdd: RDD[T], processPartition: Iterator[T] => U, resultHandler: (Int, U) => Unit): Unit =
    runJob(rdd, (_: TaskContext, records: Iterator[T]) => processPartition(records), resultHandler)

  /** As `runJob`, without waiting. The future's value is `resultFunc`, evaluated after the handler's last call. */
  def submitJob[T, U, R](
      rdd: RDD[T],
      processPartition: Iterator[T] => U,
      partitions: Seq[Int],
      resultHandler: (Int, U) => Unit,
      resultFunc: => R): SimpleFutureAction[R] = {
    val func = (_: TaskContext, records: Iterator[T]) => processPartition(records)
    SimpleFutureAction.start(rdd) {
      runJob(rdd, func, partitions, resultHandler)(ClassTag(classOf[AnyRef]))
      resultFunc
    }
  }

  /** For the jobs of this thread, and of the threads that it makes afterwards. Null removes it. */
  def setLocalProperty(key: String, value: String): Unit = driver.localProperties.set(key, value)

  def getLocalProperty(key: String): String = driver.localProperties.get(key)

  /** Stands in for the program's line in this thread's RDDs, stages and errors. */
  def setCallSite(shortCallSite: String): Unit = setLocalProperty(LocalProperties.CALL_SITE, shortCallSite)

  def clearCallSite(): Unit = setLocalProperty(LocalProperties.CALL_SITE, null)

  def setJobDescription(value: String): Unit = setLocalProperty(LocalProperties.DESCRIPTION, value)

  def setJobGroup(groupId: String, description: String, interruptOnCancel: Boolean = false): Unit = {
    setLocalProperty(LocalProperties.GROUP, groupId)
    setJobDescription(description)
    setInterruptOnCancel(interruptOnCancel)
  }

  def clearJobGroup(): Unit = {
    setLocalProperty(LocalProperties.GROUP, null)
    setJobDescription(null)
    setLocalProperty(LocalProperties.INTERRUPT_ON_CANCEL, null)
  }

  /** Only noted: a cancelled task that does not end by itself is always interrupted. */
  def setInterruptOnCancel(interruptOnCancel: Boolean): Unit =
    setLocalProperty(LocalProperties.INTERRUPT_ON_CANCEL, String.valueOf(interruptOnCancel))

  def getJobTags(): Set[String] = jobTags.asScala.toSet

  @Internal private[spark] def jobTags: java.util.Set[String] = driver.localProperties.tags

  def addJobTag(tag: String): Unit = addJobTags(Set(tag))

  def addJobTags(tags: Set[String]): Unit =
    driver.localProperties.setTags((getJobTags() ++ tags.map(LocalProperties.checkTag)).asJava)

  def removeJobTag(tag: String): Unit = removeJobTags(Set(tag))

  def removeJobTags(tags: Set[String]): Unit =
    driver.localProperties.setTags((getJobTags() -- tags.map(LocalProperties.checkTag)).asJava)

  def clearJobTags(): Unit = removeJobTags(getJobTags())

  def cancelJobGroup(groupId: String): Unit = cancelJobGroup(groupId, "with its group " + groupId)

  def cancelJobGroup(groupId: String, reason: String): Unit =
    driver.jobs.cancel(_.get(LocalProperties.GROUP) == groupId, reason)

  def cancelJobGroupAndFutureJobs(groupId: String): Unit = cancelJobGroupAndFutureJobs(groupId, "with its group " + groupId)

  def cancelJobGroupAndFutureJobs(groupId: String, reason: String): Unit = driver.jobs.closeGroup(groupId, reason)

  def cancelJobsWithTag(tag: String): Unit = cancelJobsWithTag(tag, "for its tag " + tag)

  def cancelJobsWithTag(tag: String, reason: String): Unit = {
    LocalProperties.checkTag(tag)
    driver.jobs.cancel(LocalProperties.tagsOf(_).contains(tag), reason)
  }

  def cancelJob(jobId: Int): Unit = cancelJob(jobId, "by the program")

  def cancelJob(jobId: Int, reason: String): Unit = driver.jobs.cancelJob(jobId, reason)

  def cancelStage(stageId: Int): Unit = cancelStage(stageId, s"with its stage $stageId")

  /** Cancels the running jobs that have the stage. */
  def cancelStage(stageId: Int, reason: String): Unit =
    for {
      id <- statusTracker.getActiveJobIds
      job <- statusTracker.getJobInfo(id) if job.stageIds.contains(stageId)
    } cancelJob(id, reason)

  def cancelAllJobs(): Unit = driver.jobs.cancel(_ => true, "with all other jobs")

  /** Its partition is tried again. False if the attempt is not running, or is committing its output. */
  def killTaskAttempt(taskId: Long, interruptThread: Boolean = true, reason: String = "by the program"): Boolean = {
    val killed = driver.coordinator.killAndRetry(taskId)
    if (killed) logInfo(s"Killed task attempt $taskId: $reason")
    killed
  }
}
