package dev.quickmatch.examples.scala

import org.apache.spark.SparkConf
import org.apache.spark.SparkContext

/** Keeps the errors of a log in memory, and searches them for one word after another. */
object LogSearch {

  /** Takes `[INPUT [WORD...]]`. */
  def main(args: Array[String]): Unit = {
    val sc = new SparkContext(new SparkConf())
    val (lines, words) = args.toList match {
      case input :: wanted => (sc.textFile(input), wanted)
      case Nil => (sc.parallelize(1 to 10000).map(sampleLine), List("disk", "timeout"))
    }
    val errors = lines.filter(_.contains("ERROR")).cache()

    // Only this first action reads the log. It fills the cache as it counts.
    println(s"${errors.count()} errors")
    for (word <- words) {
      val found = errors.filter(_.contains(word))
      println(s"""${found.count()} with "$word"""")
      found.take(2).foreach(line => println(s"  $line"))
    }
    sc.stop()
  }

  private def sampleLine(request: Int): String =
    if (request % 500 == 0) s"ERROR request $request: the disk is full"
    else if (request % 100 == 0) s"ERROR request $request: timeout after 30 s"
    else s"INFO request $request: read from disk"
}
