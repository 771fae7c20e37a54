package dev.quickmatch.examples.scala

import org.apache.spark.SparkConf
import org.apache.spark.SparkContext

import java.time.LocalDate
import java.util.Locale

/** Finds each year's highest temperature in lines such as `harbour,2021-07-19,24.5`, and counts bad lines. */
object MaxTemperature {
  private val Reading = """[^,]*,(\d{4})-\d\d-\d\d,(-?\d+(?:\.\d+)?)""".r

  def main(args: Array[String]): Unit = {
    if (args.length > 1) {
      System.err.println("Usage: scala.MaxTemperature [INPUT]")
      sys.exit(1)
    }
    val sc = new SparkContext(new SparkConf())
    val lines = if (args.nonEmpty) sc.textFile(args(0)) else sc.parallelize(sampleReadings)
    val skipped = sc.longAccumulator("skipped lines")
    val byYear = lines.flatMap {
      case Reading(year, celsius) => Some((year.toInt, celsius.toDouble))
      case _ =>
        skipped.add(1)
        None
    }

    // Each task finds its own maxima first, so only one number for each year leaves it.
    for ((year, highest) <- byYear.reduceByKey(math.max).sortByKey().collect()) println(s"$year $highest")
    // An accumulator has its value only after an action.
    println(s"Lines skipped: ${skipped.value}")
    sc.stop()
  }

  /** Five years in which summer peaks at 25 degrees, and then half a degree higher each time. */
  private def sampleReadings: List[String] =
    Iterator.iterate(LocalDate.of(2020, 1, 1))(_.plusDays(1)).takeWhile(_.getYear < 2025).toList.map { day =>
      val season = math.cos(2 * math.Pi * (day.getDayOfYear - 200) / 365)
      val celsius = 10 + 15 * season + 0.5 * (day.getYear - 2020)
      val sensorFrozen = day.getDayOfYear == 17
      s"harbour,$day," + (if (sensorFrozen) "?" else "%.1f".formatLocal(Locale.ROOT, celsius))
    }
}
