package differential.scalaapi.cases

import differential.Canonical.rounded
import differential.cases.Gate
import differential.cases.Session
import org.apache.spark.partial.BoundedDouble
import org.apache.spark.partial.PartialResult
import org.apache.spark.rdd.DoubleRDDFunctions
import org.apache.spark.util.StatCounter
import scala.concurrent.Await
import scala.concurrent.Promise
import scala.concurrent.duration._

/** Statistics, and approximate actions. Given time, those are exact. */
final class NumberCases(session: Session) extends Cases(session) {
  private val AmpleMillis = 30000L

  private def values = rdd(3, 1.0, 2.5, 4.0, 8.5)

  override def run(): Unit = {
    check("sum")(
      (
        values.sum(),
        numbers(4, 2).sum(),
        rdd(1, 1L << 40).sum(),
        rdd(1, BigDecimal("1.5")).sum(),
        sc.emptyRDD[Float].sum()))
    check("DoubleRDDFunctions")(new DoubleRDDFunctions(values).sum())
    check("moments") {
      List(
        values.mean(),
        values.variance(),
        values.stdev(),
        values.sampleVariance(),
        values.sampleStdev(),
        values.popVariance(),
        values.popStdev()).map(rounded)
    }
    check("stats")((describe(values.stats()), describe(numbers(0, 2).stats())))
    check("histogram of a count")(
      (values.histogram(3), numbers(1, 1).histogram(2), outcome(numbers(0, 1).histogram(2))))
    check("histogram of buckets") {
      (
        values.histogram(Array(0.0, 2.5, 8.5)),
        values.histogram(Array(0.0, 4, 8), evenBuckets = true),
        outcome(values.histogram(Array(1.0))))
    }
    check("StatCounter")(
      List(new StatCounter(), new StatCounter(List(1.0, 4.0)), StatCounter(Iterator(2.0)), StatCounter(1, 2, 6))
        .map(describe))
    check("StatCounter merges") {
      val first = StatCounter(1.0)
      val copy = first.copy()
      (describe(first.merge(2).merge(Vector(3.0, 4.0)).merge(StatCounter(9.0))), describe(copy))
    }
    check("StatCounter by key")(
      left.aggregateByKey(new StatCounter())(_ merge _.toDouble, _ merge _).mapValues(_.count).collectAsMap())

    check("countApprox")(
      (describe(numbers(9, 3).countApprox(AmpleMillis)), describe(numbers(9, 3).countApprox(AmpleMillis, 0.5))))
    check("sumApprox")(describe(values.sumApprox(AmpleMillis)))
    check("meanApprox")(describe(rdd(1, 1, 3).meanApprox(AmpleMillis)))
    check("countByValueApprox")(left.keys.countByValueApprox(AmpleMillis).getFinalValue())
    check("countByValueApprox of arrays")(rdd(1, Array(1)).countByValueApprox(AmpleMillis).getFinalValue().size)
    check("countByKeyApprox")(left.countByKeyApprox(AmpleMillis).getFinalValue())
    check("PartialResult")(new PartialResult("done", true).map(_.length).getFinalValue())
    check("PartialResult completes") {
      val gate = Gate.create()
      val result = numbers(4, 2).map(gate.pass(_)).countApprox(10).map(_.mean)
      val completion = Promise[Double]()
      result.onComplete(completion.success(_))
      result.onFail(completion.failure(_))
      val early = (result.isInitialValueFinal, result.initialValue, completion.isCompleted)
      gate.open()
      (early, Await.result(completion.future, 30.seconds), result.getFinalValue())
    }
    check("BoundedDouble")(new BoundedDouble(2, 0.9, 1, 3))
  }

  private def describe(result: PartialResult[BoundedDouble]) = {
    val bounded = result.getFinalValue()
    (result.isInitialValueFinal, result.initialValue, bounded.mean, bounded.confidence, bounded.low, bounded.high)
  }

  private def describe(s: StatCounter) =
    (
      s.count,
      s.toString,
      List(s.sum, s.mean, s.min, s.max, s.variance, s.popVariance, s.sampleVariance, s.stdev, s.popStdev, s.sampleStdev)
        .map(rounded))
}
