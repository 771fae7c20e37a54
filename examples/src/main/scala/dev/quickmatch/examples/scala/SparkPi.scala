package dev.quickmatch.examples.scala

import org.apache.spark.SparkConf
import org.apache.spark.SparkContext

import java.util.SplittableRandom

/** Estimates π by throwing darts at a unit square: a share of π/4 lands within 1 of its corner. */
object SparkPi {
  private val DartsPerPartition = 1000000

  def main(args: Array[String]): Unit = {
    val partitions = args match {
      case Array() => 2
      case Array(number) if number.matches("[1-9]\\d{0,6}") => number.toInt
      case _ =>
        System.err.println("Usage: scala.SparkPi [PARTITIONS]")
        sys.exit(1)
    }
    val sc = new SparkContext(new SparkConf())
    val total = sc.parallelize(0 until partitions, partitions).map(hits).reduce(_ + _)
    println(s"Pi is roughly ${4.0 * total / partitions / DartsPerPartition}")
    sc.stop()
  }

  /** Seeded, so that a task that is run again after a failure gives the same answer. */
  private def hits(seed: Int): Long = {
    val random = new SplittableRandom(seed.toLong)
    (1 to DartsPerPartition).count { _ =>
      val (x, y) = (random.nextDouble(), random.nextDouble())
      x * x + y * y <= 1
    }.toLong
  }
}
