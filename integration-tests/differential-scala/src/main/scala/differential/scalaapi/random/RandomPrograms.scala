package differential.scalaapi.random

import differential.Outcome
import differential.random.Seed
import differential.scalaapi.Kind
import java.util.concurrent.Executors
import org.apache.spark.SparkContext

/** Prints a line for each seed. The arguments are the first seed, the number of seeds, and a folder for files. */
object RandomPrograms {

  /** The programs with the same settings share one context, which tests that too. */
  private val Threads = 3

  def main(args: Array[String]): Unit = {
    val seeds = List.tabulate(args(1).toInt)(offset => new Seed(args(0).toLong + offset))
    for ((setup, group) <- seeds.groupBy(_.setup)) {
      val threads = Executors.newFixedThreadPool(Threads)
      val sc = new SparkContext(setup.conf)
      try {
        sc.setCheckpointDir(args(2))
        group.map(seed => threads.submit(() => line(sc, seed))).foreach(line => println(line.get))
      } finally {
        threads.shutdownNow()
        sc.stop()
      }
    }
  }

  /** Seeds in a row go through the kinds of key and of value. */
  private def line(sc: SparkContext, seed: Seed): String = {
    def turn(kinds: List[Kind[_]]): Kind[_] = kinds((seed.number % kinds.size).toInt)
    s"$seed = ${Outcome.isolated(seed.toString, () => new Program(sc, seed, turn(Kind.keys), turn(Kind.all)).run())}"
  }
}
