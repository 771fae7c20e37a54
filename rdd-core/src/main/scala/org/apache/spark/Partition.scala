package org.apache.spark

/** One partition of an RDD. A subclass of `RDD` keeps in it what a task needs to compute that partition. */
trait Partition extends Serializable {

  /** Its place in its RDD's `partitions`. */
  def index: Int

  override def hashCode(): Int = index

  // Classes compiled against Spark implement the accessor that this call to super needs.
  override def equals(other: Any): Boolean = super.equals(other)
}
