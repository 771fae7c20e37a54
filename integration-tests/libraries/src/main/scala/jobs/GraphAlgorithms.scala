package jobs

import org.apache.spark.SparkConf
import org.apache.spark.SparkContext
import org.apache.spark.SparkEnv
import org.apache.spark.graphx._
import org.apache.spark.rdd.RDD

import java.nio.file.Files
import java.nio.file.Path
import scala.util.Random
import scala.util.hashing.MurmurHash3

/** Prints a digest of what each of GraphX's algorithms gives. It takes a folder, and the number of vertices. */
object GraphAlgorithms {
  def main(args: Array[String]): Unit = {
    val (folder, vertices) = (args(0), args(1).toInt)
    val sc = new SparkContext(new SparkConf().setAppName("graphs").set("spark.graphx.pregel.checkpointInterval", "4"))
    sc.setCheckpointDir(s"$folder/checkpoints")
    val edges = sc.parallelize(0 until 4, 4).flatMap { seed =>
      val random = new Random(seed)
      Iterator.fill(vertices / 2) {
        val from = random.nextInt(vertices).toLong
        Edge(from, (from + random.nextInt(40) * random.nextInt(8)) % vertices, 1 + random.nextInt(9))
      }
    }
    val graph = Graph.fromEdges(edges, 0).partitionBy(PartitionStrategy.RandomVertexCut).cache()

    show("pageRank", graph.staticPageRank(5).vertices.mapValues(rank => math.round(rank * 1e6)))
    killAnExecutor(sc, folder)
    show("pageRankUntilStable", graph.pageRank(0.05).vertices.mapValues(rank => math.round(rank * 1e6)))
    show("components", graph.connectedComponents().vertices)
    show("triangles", graph.triangleCount().vertices)
    show("messages", graph.aggregateMessages[(Int, Long)](edge => edge.sendToDst((edge.attr, edge.srcId)), max))
    show("distances", distances(graph, edges.first().srcId).vertices)
    val part = graph.subgraph(vpred = (id, _) => id % 3 != 0).groupEdges(_ + _).reverse
    show("triplets", part.outerJoinVertices(part.degrees)((_, _, degree) => degree).triplets.map(_.toTuple))
    show("neighbours", graph.collectNeighborIds(EdgeDirection.Either).mapValues(_.sorted.toList))
    sc.stop()
  }

  private def max(a: (Int, Long), b: (Int, Long)) = Ordering[(Int, Long)].max(a, b)

  private def distances(graph: Graph[Int, Int], source: VertexId): Graph[Int, Int] =
    graph
      .mapVertices((id, _) => if (id == source) 0 else 1000000)
      .pregel(1000000, 6)(
        (_, known, offered) => known.min(offered),
        edge => Iterator((edge.dstId, edge.srcAttr + edge.attr)).filter(_._2 < edge.dstAttr),
        _.min(_))

  /** Only where there are executor processes. The graph is cached by then, and its shuffles are written. */
  private def killAnExecutor(sc: SparkContext, folder: String): Unit = sc.parallelize(List(1), 1).foreach { _ =>
    if (SparkEnv.get.executorId != "driver" && Files.notExists(Path.of(folder, "killed"))) {
      Files.createFile(Path.of(folder, "killed"))
      Runtime.getRuntime.halt(1)
    }
  }

  private def show(name: String, records: RDD[_]): Unit = {
    val all = records.map(_.toString).collect().sorted
    println(s"$name: ${all.length} records, from ${all.head}, digest ${MurmurHash3.arrayHash(all)}")
  }
}
