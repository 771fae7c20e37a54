package dev.quickmatch.benchmarks.workloads

import dev.quickmatch.benchmarks.input.{Inputs, Seeded}
import org.apache.spark.SparkContext

/** Averages readings by station, with sums and counts in tuples. The readings are whole, so their sums are exact. */
final class ScalaAverage extends ScalaWorkload {
  override protected def run(sc: SparkContext, inputs: Inputs): Long = {
    val stations = inputs.scaled(200000)
    generated(sc, 21, inputs.scaled(10000000))((_, bits) =>
      ("station-" + Seeded.below(bits, stations), (bits & 1023).toDouble))
      .mapValues(reading => (reading, 1))
      .reduceByKey((a, b) => (a._1 + b._1, a._2 + b._2))
      .mapValues { case (sum, count) => sum / count }
      .map { case (station, mean) => Seeded.mix(station.hashCode.toLong, mean.hashCode.toLong) }
      .reduce(_ + _)
  }
}
