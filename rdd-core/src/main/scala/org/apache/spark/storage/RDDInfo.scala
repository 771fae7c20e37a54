package org.apache.spark.storage

/** How much of a persisted RDD is cached. The sizes are in bytes, and count every replica. */
class RDDInfo private[spark] (
    val id: Int,
    var name: String,
    val numPartitions: Int,
    var storageLevel: StorageLevel,
    val callSite: String,
    var numCachedPartitions: Int,
    var memSize: Long,
    var diskSize: Long)
    extends Ordered[RDDInfo] {

  def isCached: Boolean = numCachedPartitions > 0

  override def compare(that: RDDInfo): Int = Integer.compare(id, that.id)

  override def toString: String =
    s"""RDD "$name" ($id) StorageLevel: $storageLevel; CachedPartitions: $numCachedPartitions; """ +
      s"TotalPartitions: $numPartitions; MemorySize: $memSize B; DiskSize: $diskSize B"
}
