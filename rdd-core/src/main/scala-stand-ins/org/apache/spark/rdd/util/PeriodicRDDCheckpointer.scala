package org.apache.spark.rdd.util

import dev.quickmatch.base.Internal
import org.apache.spark.SparkContext
import org.apache.spark.rdd.RDD
import org.apache.spark.storage.StorageLevel
import org.apache.spark.util.PeriodicCheckpointer

@Internal
class PeriodicRDDCheckpointer[T](checkpointInterval: Int, sc: SparkContext)
    extends PeriodicCheckpointer[RDD[T]](checkpointInterval, sc) {
  override protected def checkpoint(data: RDD[T]): Unit = data.checkpoint()

  override protected def isCheckpointed(data: RDD[T]): Boolean = data.isCheckpointed

  override protected def persist(data: RDD[T]): Unit = if (data.getStorageLevel == StorageLevel.NONE) data.persist()

  override protected def unpersist(data: RDD[T]): Unit = data.unpersist()

  override protected def getCheckpointFiles(data: RDD[T]): Iterable[String] = data.getCheckpointFile.toList
}
