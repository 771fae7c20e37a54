package dev.quickmatch.benchmarks.workloads

import dev.quickmatch.benchmarks.input.{Inputs, Seeded}
import dev.quickmatch.benchmarks.workloads.ScalaSort.Visit
import org.apache.spark.SparkContext

object ScalaSort {
  final case class Visit(id: Long, site: String, seconds: Int, page: String)

  private final val Base = 0xd1342543de82ef95L

  /** A hash of a sequence, and the factor by which it shifts the hash of what came before. */
  private def digest(visits: Iterator[Visit]): (Long, Long) =
    visits.foldLeft((0L, 1L))((sofar, visit) => (sofar._1 * Base + Seeded.mix(visit.hashCode.toLong), sofar._2 * Base))
}

/** Sorts case classes by a tuple of three of their fields, and reads them all in order. */
final class ScalaSort extends ScalaWorkload {
  override protected def run(sc: SparkContext, inputs: Inputs): Long =
    generated(sc, 24, inputs.scaled(3000000))((id, bits) =>
      Visit(id.toLong, "site-" + Seeded.below(bits, 500), (bits & 4095).toInt, "/page/" + (bits >>> 12 & 0xffff)))
      .sortBy(visit => (visit.site, -visit.seconds, visit.id))
      .mapPartitions(visits => Iterator(ScalaSort.digest(visits)))
      .collect()
      .foldLeft(0L) { case (before, (hash, shift)) => before * shift + hash }
}
