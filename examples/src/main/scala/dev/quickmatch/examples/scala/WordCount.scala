package dev.quickmatch.examples.scala

import org.apache.spark.SparkConf
import org.apache.spark.SparkContext

import java.util.Locale

/** Prints the ten most frequent words of a text, and saves the count of every word if given a folder for it. */
object WordCount {
  private val Word = "\\p{L}[\\p{L}\\p{M}]*(?:['’]\\p{L}+)?".r

  private val Sample = List(
    "A dataset is cut into partitions, and a task works on one partition.",
    "A task that fails is run again, and a partition that is lost is made again.",
    "So the dataset is never lost: the recipe for the dataset is enough."
  )

  def main(args: Array[String]): Unit = {
    if (args.length > 2) {
      System.err.println("Usage: scala.WordCount [INPUT [OUTPUT]]")
      sys.exit(1)
    }
    val sc = new SparkContext(new SparkConf())
    val lines = if (args.nonEmpty) sc.textFile(args(0)) else sc.parallelize(Sample)

    // Nothing runs yet: these calls only describe the computation.
    val counts = lines.flatMap(line => Word.findAllIn(line.toLowerCase(Locale.ROOT))).map((_, 1L)).reduceByKey(_ + _)

    if (args.length == 2) counts.map { case (word, count) => s"$word\t$count" }.saveAsTextFile(args(1))
    // A second job over counts starts from its shuffle, and does not read the text again.
    for ((word, count) <- counts.sortBy(_._2, ascending = false).take(10)) println(f"$count%8d $word")
    sc.stop()
  }
}
