package differential.scalaapi.cases

import differential.cases.Session
import differential.scalaapi.Show._
import org.apache.spark.SparkContext
import org.apache.spark.internal.Logging
import org.apache.spark.rdd.RDD

/** What functions capture. This class cannot be serialised. */
final class ClosureCases(session: Session, prefix: String) extends Cases(session, prefix) {
  import ClosureCases._

  private val step = 10

  override def run(): Unit = {
    check("a function captures a field")(numbers(2, 1).map(_ + step).collect())
    check("a function captures a copy of a field") {
      val copy = step
      numbers(2, 1).map(_ + copy).collect()
    }
    check("a function captures the context") {
      val context = sc
      numbers(2, 1).map(_ + context.defaultParallelism).collect()
    }
    check("a function captures a var") {
      var factor = 2
      val scaled = numbers(2, 2).map { n => factor += 1; n * factor }
      factor = 10
      (scaled.collect(), factor)
    }
    check("a function captures a lazy val") {
      lazy val table = Map(1 -> "one")
      numbers(2, 1).map(n => table.get(n)).collect()
    }
    check("a function calls a local method") {
      def factorial(n: Int): BigInt = if (n == 0) 1 else n * factorial(n - 1)
      numbers(3, 1).map(factorial).collect()
    }
    check("a function of an object")(numbers(2, 1).map(twice).collect())
    check("composed functions")(numbers(2, 1).map((twice _).andThen(_ + 1).compose((n: Int) => -n)).collect())
    check("a function of a serialisable job")(new Job(numbers(3, 2)).run())
    check("a job that mixes in Spark's logging")(new LoggingJob().run(numbers(2, 1)))
    check("a class that is a function")(numbers(2, 1).map(new Adder(5)).collect())
    check("a function uses another RDD") {
      val other = numbers(1, 1)
      numbers(1, 1).map(_ => other.count()).collect()
    }
    check("a function holds an RDD that it does not use") {
      val other = Option(numbers(1, 1))
      exact(numbers(1, 1).map(_ => other.size))
    }
    check("a function returns from its method")(firstEven(numbers(2, 1)))
    check("a function of an object that extends App")(Script.main(Array.empty))
    check("a function nested in a function") {
      val base = step
      List(1, 2).map(offset => (1 to 2).map(times => numbers(1, 1).map(_ * times + offset + base).first()))
    }
    check("a case class declared in a method")(withLocalClass(numbers(4, 2)))
  }
}

private object ClosureCases extends Serializable {
  def twice(n: Int): Int = 2 * n

  def firstEven(numbers: RDD[Int]): Int = {
    numbers.foreach(n => if (n % 2 == 0) return n)
    0
  }

  object Script extends App {
    val factor: Int = 3
    require(SparkContext.getOrCreate().parallelize(1 to 2).map(_ * factor).sum() == 9)
  }

  def withLocalClass(numbers: RDD[Int]): Any = {
    final case class Parity(odd: Boolean)
    placed(numbers.keyBy(n => Parity(n % 2 == 1)).reduceByKey(_ + _))
  }

  final class Adder(amount: Int) extends (Int => Int) with Serializable {
    override def apply(n: Int): Int = n + amount
  }

  final class LoggingJob extends Logging with Serializable {
    def run(input: RDD[Int]): Array[Int] = input.map { n => logInfo(s"At $n"); log.debug("again"); n }.collect()
  }

  final class Job(@transient private val input: RDD[Int]) extends Serializable {
    @transient private lazy val format = new java.util.Formatter()

    def run(): Array[String] = input.map(n => format.format("%d", Int.box(n)).toString).collect()
  }
}
