package dev.quickmatch.benchmarks.workloads

import java.util.function.Supplier

import scala.reflect.ClassTag

import dev.quickmatch.benchmarks.input.{Generated, Inputs, Seeded}
import org.apache.spark.SparkContext
import org.apache.spark.api.java.JavaSparkContext
import org.apache.spark.rdd.RDD

/** A program on the Scala API. */
abstract class ScalaWorkload extends Workload {
  protected def run(sc: SparkContext, inputs: Inputs): Long

  final override def program(sc: JavaSparkContext, inputs: Inputs): Supplier[Answer] =
    () => Answer.of(run(sc.sc, inputs))

  /** Records that are made as they are read, each from its index and 64 random bits. */
  protected final def generated[T: ClassTag](sc: SparkContext, seed: Long, count: Int)(make: (Int, Long) => T): RDD[T] =
    sc.parallelize(0 until count, Generated.PARTITIONS).map(index => make(index, Seeded.mix((seed << 40) + index)))
}
