package jobs

import org.apache.spark.SparkConf
import org.apache.spark.SparkContext

/** Saves how many lines have each length, and the version of Scala that the tasks ran on. */
object CountLengths {
  final case class Length(characters: Int, scala: String)

  def main(args: Array[String]): Unit = {
    val sc = new SparkContext(new SparkConf())
    sc.textFile(args(0))
      .groupBy(line => Length(line.length, util.Properties.versionNumberString.take(4)))
      .mapValues(_.toList.size)
      .saveAsTextFile(args(1))
    sc.stop()
  }
}
