package org.apache.spark.util

import dev.quickmatch.base.Internal
import org.apache.hadoop.fs.Path
import org.apache.spark.SparkContext
import org.apache.spark.internal.Logging

import java.io.IOException
import scala.collection.mutable

/**
 * Looks after the results of a loop: keeps the last three persisted, checkpoints every so many if the context has a
 * folder for that, and deletes a checkpoint once a later one has been taken. An interval of -1 means never.
 */
@Internal
abstract class PeriodicCheckpointer[T](val checkpointInterval: Int, val sc: SparkContext) extends Logging {
  private val persisted = mutable.Queue.empty[T]
  private val checkpointed = mutable.Queue.empty[T]
  private var updates = 0

  protected def checkpoint(data: T): Unit

  protected def isCheckpointed(data: T): Boolean

  protected def persist(data: T): Unit

  protected def unpersist(data: T): Unit

  protected def getCheckpointFiles(data: T): Iterable[String]

  /** Call it before the new result is computed. */
  def update(newData: T): Unit = {
    persist(newData)
    persisted += newData
    while (persisted.size > 3) unpersist(persisted.dequeue())
    updates += 1
    if (checkpointInterval > 0 && updates % checkpointInterval == 0 && sc.getCheckpointDir.nonEmpty) {
      checkpoint(newData)
      checkpointed += newData
      while (checkpointed.size > 1 && isCheckpointed(checkpointed(1))) deleteOldest()
    }
  }

  def unpersistDataSet(): Unit = while (persisted.nonEmpty) unpersist(persisted.dequeue())

  def deleteAllCheckpoints(): Unit = while (checkpointed.nonEmpty) deleteOldest()

  private def deleteOldest(): Unit = getCheckpointFiles(checkpointed.dequeue()).foreach { folder =>
    val path = new Path(folder)
    try path.getFileSystem(sc.hadoopConfiguration).delete(path, true)
    catch { case e: IOException => logWarning(s"Cannot delete the checkpoint $folder", e) }
  }
}
