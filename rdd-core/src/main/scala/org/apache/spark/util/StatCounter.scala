package org.apache.spark.util

import dev.quickmatch.driver.operations.NumberSummary
import org.apache.spark.ScalaVersion._

import java.util.Locale

/** The count, mean, variance and extremes of numbers, kept in a way that stays accurate over many. */
@SerialVersionUID(1L)
class StatCounter() extends NumberSummary[StatCounter] with Serializable {
  // Object files and checkpoints name these five fields, which is why four of them are not behind methods.
  var count: Long = 0
  var mean: Double = 0
  var min: Double = Double.PositiveInfinity
  var max: Double = Double.NegativeInfinity
  private var squaredDeviations: Double = 0

  def this(values: Once[Double]) = {
    this()
    merge(values)
  }

  override def merge(value: Double): StatCounter = {
    val deviation = value - mean
    count += 1
    mean += deviation / count.toDouble
    squaredDeviations += deviation * (value - mean)
    min = Math.min(min, value)
    max = Math.max(max, value)
    this
  }

  def merge(values: Once[Double]): StatCounter = {
    values.iterator.foreach(merge(_))
    this
  }

  override def merge(other: StatCounter): StatCounter = {
    if (count == 0) {
      mean = other.mean
      squaredDeviations = other.squaredDeviations
    } else if (other.count > 0) {
      val gap = other.mean - mean
      val otherShare = other.count.toDouble / (count + other.count).toDouble
      squaredDeviations += other.squaredDeviations + gap * gap * count.toDouble * otherShare
      mean += gap * otherShare
    }
    count += other.count
    min = Math.min(min, other.min)
    max = Math.max(max, other.max)
    this
  }

  def copy(): StatCounter = new StatCounter().merge(this)

  override def sum: Double = count.toDouble * mean

  def variance: Double = popVariance

  /** NaN for no numbers. */
  def popVariance: Double = if (count == 0) Double.NaN else squaredDeviations / count.toDouble

  /** NaN for fewer than two numbers. */
  def sampleVariance: Double = if (count <= 1) Double.NaN else squaredDeviations / (count - 1).toDouble

  def stdev: Double = popStdev

  def popStdev: Double = Math.sqrt(popVariance)

  def sampleStdev: Double = Math.sqrt(sampleVariance)

  override def toString: String =
    "(count: %d, mean: %f, stdev: %f, max: %f, min: %f)".formatLocal(Locale.ROOT, count, mean, stdev, max, min)
}

object StatCounter {
  def apply(values: Once[Double]): StatCounter = new StatCounter(values)

  def apply(values: Double*): StatCounter = new StatCounter(values)
}
