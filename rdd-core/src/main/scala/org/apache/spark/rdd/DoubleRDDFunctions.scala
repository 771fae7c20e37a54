package org.apache.spark.rdd

import org.apache.spark.internal.Logging
import org.apache.spark.partial.BoundedDouble
import org.apache.spark.partial.PartialResult
import org.apache.spark.util.StatCounter

/** The operations of an RDD of numbers. `JavaDoubleRDD` describes the subtler ones. */
class DoubleRDDFunctions(self: RDD[Double]) extends Logging with Serializable {
  private def numbers = new DoubleFunctions(self.asInstanceOf[RDD[java.lang.Double]])

  def sum(): Double = numbers.sum()

  def stats(): StatCounter = numbers.stats()

  def mean(): Double = stats().mean

  def variance(): Double = stats().variance

  def stdev(): Double = stats().stdev

  def popVariance(): Double = stats().popVariance

  def popStdev(): Double = stats().popStdev

  def sampleVariance(): Double = stats().sampleVariance

  def sampleStdev(): Double = stats().sampleStdev

  def meanApprox(timeout: Long, confidence: Double = 0.95): PartialResult[BoundedDouble] =
    numbers.meanApprox(timeout, confidence)

  def sumApprox(timeout: Long, confidence: Double = 0.95): PartialResult[BoundedDouble] =
    numbers.sumApprox(timeout, confidence)

  def histogram(bucketCount: Int): (Array[Double], Array[Long]) = numbers.histogram(bucketCount)

  def histogram(buckets: Array[Double], evenBuckets: Boolean = false): Array[Long] =
    numbers.histogram(buckets, evenBuckets)
}
