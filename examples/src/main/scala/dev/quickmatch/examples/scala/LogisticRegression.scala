package dev.quickmatch.examples.scala

import org.apache.spark.SparkConf
import org.apache.spark.SparkContext

import java.util.Locale
import java.util.Random

/** Learns by gradient descent the weights with which its points were labelled. Each step is one job over a cache. */
object LogisticRegression {
  private final case class Vec(x: Double, y: Double, z: Double) {
    def +(other: Vec): Vec = Vec(x + other.x, y + other.y, z + other.z)

    def *(factor: Double): Vec = Vec(x * factor, y * factor, z * factor)

    def dot(other: Vec): Double = x * other.x + y * other.y + z * other.z
  }

  /** The label is 0 or 1. */
  private final case class Point(features: Vec, label: Int)

  private val TrueWeights = Vec(2, -1, 0.5)
  private val Partitions = 4
  private val PointsPerPartition = 10000
  private val Step = 5.0

  def main(args: Array[String]): Unit = {
    val iterations = args match {
      case Array() => 30
      case Array(number) if number.matches("\\d{1,6}") => number.toInt
      case _ =>
        System.err.println("Usage: scala.LogisticRegression [ITERATIONS]")
        sys.exit(1)
    }
    val sc = new SparkContext(new SparkConf())
    val points = sc.parallelize(0 until Partitions, Partitions).flatMap(samplePoints).cache()
    val count = points.count()

    var weights = Vec(0, 0, 0)
    for (_ <- 1 to iterations) {
      // The function captures the weights, so they travel to the points. The points stay where they are.
      val gradient = points.map(point => point.features * (chance(weights, point.features) - point.label)).reduce(_ + _)
      weights += gradient * (-Step / count)
    }
    println("Weights: %.2f %.2f %.2f".formatLocal(Locale.ROOT, weights.x, weights.y, weights.z))
    sc.stop()
  }

  /** How likely the label 1 is. */
  private def chance(weights: Vec, features: Vec): Double = 1 / (1 + math.exp(-weights.dot(features)))

  /** Each partition has a seed, so that a lost one is made again just as it was. */
  private def samplePoints(seed: Int): Iterator[Point] = {
    val random = new Random(seed.toLong)
    Iterator.fill(PointsPerPartition) {
      val features = Vec(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
      Point(features, if (random.nextDouble() < chance(TrueWeights, features)) 1 else 0)
    }
  }
}
