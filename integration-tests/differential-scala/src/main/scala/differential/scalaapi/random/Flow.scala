package differential.scalaapi.random

import org.apache.spark.rdd.RDD

/** An RDD of a random program, and how much of its layout both engines must agree on. */
private final case class Flow[K, V](rdd: RDD[(K, V)], known: Known) {

  /** After a step that keeps each record in its place. */
  def map(step: RDD[(K, V)] => RDD[(K, V)]): Flow[K, V] = copy(rdd = step(rdd))
}

private sealed abstract class Known(private val rank: Int) extends Product with Serializable {
  def min(other: Known): Known = if (rank <= other.rank) this else other

  def >=(other: Known): Boolean = rank >= other.rank
}

private object Known {

  /** Which records there are. */
  case object Contents extends Known(0)

  /** Also which partition holds each. */
  case object Places extends Known(1)

  /** Also their order in the partition. */
  case object Order extends Known(2)
}
