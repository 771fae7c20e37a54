package dev.quickmatch.benchmarks.workloads

import dev.quickmatch.benchmarks.input.{Inputs, Seeded, TextFile}
import org.apache.spark.SparkContext

/** Counts each word of a log. */
final class ScalaWords extends ScalaWorkload {
  override def files: java.util.List[TextFile] = java.util.List.of(TextFile.LOG)

  override protected def run(sc: SparkContext, inputs: Inputs): Long =
    sc.textFile(inputs.uri(TextFile.LOG))
      .flatMap(_.split(" "))
      .map(word => (word, 1))
      .reduceByKey(_ + _)
      .map { case (word, count) => Seeded.mix(word.hashCode.toLong, count.toLong) }
      .reduce(_ + _)
}
