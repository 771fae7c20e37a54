package dev.quickmatch.benchmarks.workloads

import dev.quickmatch.benchmarks.input.{Inputs, Seeded}
import org.apache.spark.SparkContext
import org.apache.spark.graphx.{Edge, Graph}
import org.apache.spark.rdd.RDD

/** An algorithm of Spark's own GraphX jar. Building the graph is timed too. */
abstract class GraphWorkload extends ScalaWorkload {
  protected def digest(graph: RandomGraph): Long

  override def libraries: java.util.List[String] = java.util.List.of("spark-graphx_", "spark-mllib-local_", "breeze_")

  final override protected def run(sc: SparkContext, inputs: Inputs): Long = {
    val vertices = inputs.scaled(400000)
    try digest(new RandomGraph(generated(sc, 25, 5 * vertices)((_, bits) => bits), vertices))
    finally sc.getPersistentRDDs.values.foreach(_.unpersist(blocking = true))
  }
}

final class GraphRank extends GraphWorkload {
  override protected def digest(graph: RandomGraph): Long = graph.ranks
}

final class GraphComponents extends GraphWorkload {
  override protected def digest(graph: RandomGraph): Long = graph.components
}

/** Only this class names GraphX, since every JVM loads all workloads, and most lack its jar. */
final class RandomGraph(bits: RDD[Long], vertices: Int) {
  private val graph = {
    val count = vertices
    Graph.fromEdges(bits.map(n => Edge(Seeded.below(n, count).toLong, Seeded.below(Seeded.mix(n), count).toLong, 1)), 0)
  }

  /** Rounded, because ranks are added in another order. */
  def ranks: Long =
    math.round(graph.staticPageRank(10).vertices.map { case (id, rank) => rank * (id % 7).toDouble }.sum() * 100)

  def components: Long =
    graph.connectedComponents().vertices.map { case (id, component) => Seeded.mix(id, component) }.reduce(_ + _)
}
