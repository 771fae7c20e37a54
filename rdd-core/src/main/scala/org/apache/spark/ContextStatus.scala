package org.apache.spark

import dev.quickmatch.config.SchedulerKeys
import org.apache.spark.ScalaVersion._
import org.apache.spark.rdd.RDD
import org.apache.spark.scheduler.SchedulingMode
import org.apache.spark.storage.RDDInfo

/** The methods of a context that concern its executors and its cache. */
private[spark] trait ContextStatus { self: SparkContext =>
  def statusTracker: SparkStatusTracker = new SparkStatusTracker(driver.history, () => driver.coordinator.executors)

  def getSchedulingMode: SchedulingMode.SchedulingMode =
    if (driver.settings.get(SchedulerKeys.FAIR)) SchedulingMode.FAIR else SchedulingMode.FIFO

  /** The RDDs that are persisted, and that the program can still reach, by id. */
  def getPersistentRDDs: collection.Map[Int, RDD[_]] = sources.persisted.asScala.map(rdd => (rdd.id, rdd)).toMap

  /** The persisted RDDs of which at least one partition is cached. */
  def getRDDStorageInfo: Array[RDDInfo] = {
    val blocks = driver.history.read(_.storage.rdds.asScala.map(rdd => (rdd.step.rdd, rdd.blocks.asScala.toList)).toMap)
    val infos = for {
      (id, rdd) <- getPersistentRDDs.toList
      cached <- blocks.get(id) if cached.nonEmpty
    } yield new RDDInfo(
      id,
      Option(rdd.name).getOrElse(rdd.engineRdd.attributes.kind),
      rdd.getNumPartitions,
      rdd.getStorageLevel,
      rdd.engineRdd.creationSite,
      cached.map(_.partition).distinct.size,
      cached.map(_.memoryBytes).sum,
      cached.map(_.diskBytes).sum
    )
    infos.sortBy(_.id).toArray
  }

  /**
   * For each `host:port`, the bytes that its cache may use, and those that are still free. On a cluster the driver is
   * listed too, with no cache, since programs count their executors as this map's size less one.
   */
  def getExecutorMemoryStatus: collection.Map[String, (Long, Long)] = {
    val executors = statusTracker.getExecutorInfos.map { executor =>
      val capacity = executor.totalOnHeapStorageMemory + executor.totalOffHeapStorageMemory
      (s"${executor.host}:${executor.port}", (capacity, capacity - executor.cacheSize))
    }.toMap
    if (isLocal) executors else executors.updated(getConf.get("spark.driver.host", "driver") + ":0", (0L, 0L))
  }

  def requestExecutors(numAdditionalExecutors: Int): Boolean = refuseResizing("requestExecutors")

  def requestTotalExecutors(numExecutors: Int, localityAwareTasks: Int, hostToLocalTaskCount: Map[String, Int]): Boolean =
    refuseResizing("requestTotalExecutors")

  def killExecutor(executorId: String): Boolean = refuseResizing("killExecutor")

  def killExecutors(executorIds: Seq[String]): Boolean = refuseResizing("killExecutors")

  /** A local master has no executors to add or to remove, so there the answer is no. */
  private def refuseResizing(method: String): Boolean =
    if (isLocal) false
    else {
      throw new UnsupportedOperationException(
        s"SparkContext.$method is not supported. Set spark.dynamicAllocation.enabled, and the number of executors follows the work.")
    }
}

private final case class JobInfo(jobId: Int, stageIds: Array[Int], status: JobExecutionStatus) extends SparkJobInfo

private final case class StageInfo(
    stageId: Int,
    currentAttemptId: Int,
    submissionTime: Long,
    name: String,
    numTasks: Int,
    numActiveTasks: Int,
    numCompletedTasks: Int,
    numFailedTasks: Int)
    extends SparkStageInfo

private final case class ExecutorInfo(
    host: String,
    port: Int,
    numRunningTasks: Int,
    usedOnHeapStorageMemory: Long,
    usedOffHeapStorageMemory: Long,
    totalOnHeapStorageMemory: Long,
    totalOffHeapStorageMemory: Long)
    extends SparkExecutorInfo {
  override def cacheSize(): Long = usedOnHeapStorageMemory + usedOffHeapStorageMemory
}
