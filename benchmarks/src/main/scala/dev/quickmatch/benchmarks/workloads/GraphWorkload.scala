package dev.quickmatch.benchmarks.workloads

import dev.quickmatch.benchmarks.input.{Inputs, Seeded}
import org.apache.spark.SparkContext
import org.apache.spark.graphx.{Edge, Graph}

/** An algorithm of Spark's own GraphX jar. Building the graph is timed too. */
abstract class GraphWorkload extends ScalaWorkload {
  protected def digest(graph: Graph[Int, Int]): Long

  override def libraries: java.util.List[String] = java.util.List.of("spark-graphx_", "spark-mllib-local_", "breeze_")

  final override protected def run(sc: SparkContext, inputs: Inputs): Long = {
    val vertices = inputs.scaled(400000)
    val edges = generated(sc, 25, 5 * vertices) { (_, bits) =>
      Edge(Seeded.below(bits, vertices).toLong, Seeded.below(Seeded.mix(bits), vertices).toLong, 1)
    }
    try digest(Graph.fromEdges(edges, 0))
    finally sc.getPersistentRDDs.values.foreach(_.unpersist(blocking = true))
  }
}

final class GraphRank extends GraphWorkload {

  /** Rounded, because ranks are added in another order. */
  override protected def digest(graph: Graph[Int, Int]): Long =
    math.round(graph.staticPageRank(10).vertices.map { case (id, rank) => rank * (id % 7).toDouble }.sum() * 100)
}

final class GraphComponents extends GraphWorkload {
  override protected def digest(graph: Graph[Int, Int]): Long =
    graph.connectedComponents().vertices.map { case (id, component) => Seeded.mix(id, component) }.reduce(_ + _)
}
