package differential.scalaapi.cases

import differential.cases.Session
import differential.scalaapi.Records._
import differential.scalaapi.Show._
import org.apache.spark.rdd.RDD
import scala.collection.mutable

/** The actions of any RDD. */
final class ActionCases(session: Session) extends Cases(session) {
  private def blank = numbers(0, 2)

  override def run(): Unit = {
    check("collect")((numbers(3, 2).collect(), blank.collect(), rdd(1, Option(1)).collect(), rdd[Any](1, 1).collect()))
    check("collect null as a number")(rdd[Integer](1, null).asInstanceOf[RDD[Int]].map(_ + 1).collect())
    check("collect then change") {
      val cached = numbers(2, 1).cache()
      cached.collect()(0) = 9
      cached.collect()
    }
    check("toLocalIterator")((numbers(5, 3).toLocalIterator, blank.toLocalIterator.hasNext))
    check("toLocalIterator is lazy")(numbers(2, 2).map(n => if (n == 2) Cases.fail() else n).toLocalIterator.next())
    check("count")((numbers(5, 3).count(), blank.count()))
    check("isEmpty")((numbers(1, 3).isEmpty(), blank.isEmpty(), sc.emptyRDD[String].isEmpty()))
    check("first")((numbers(1, 3).first(), outcome(blank.first())))
    check("take")((numbers(9, 4).take(5), numbers(2, 4).take(5), rdd(1, "a").take(0), rdd(1, 1L).take(-1)))
    check("top")((numbers(9, 3).top(2), rdd(2, "bb", "a", "ccc").top(2)(Ordering.by(-_.length)), blank.top(1)))
    check("takeOrdered") {
      (left.takeOrdered(3), numbers(9, 3).takeOrdered(2)(Ordering[Int].reverse), rdd(1, 1.5f).takeOrdered(0))
    }
    check("takeOrdered without partitions")(sc.emptyRDD[Long].takeOrdered(1))
    check("max and min")((left.max(), left.min(), left.max()(Ordering.by(_._2)), rdd(2, Some(1), None, Some(0)).min()))
    check("max and min of ties")(
      (
        left.max()(Ordering.by(_ => 0))._2 > 0,
        left.coalesce(1).max()(Ordering.by(_._1.length)),
        left.coalesce(1).min()(Ordering.by(_._1.length))))
    check("max and min with NaN") {
      val values = rdd(1, 1.0, Double.NaN, -0.0, 0.0)
      (values.max(), values.min(), values.top(4), values.takeOrdered(4))
    }
    check("max of nothing")(blank.max())
    check("reduce")((numbers(5, 7).reduce(_ + _), rdd(1, "a", "b").reduce(_ + _), outcome(blank.reduce(_ + _))))
    check("treeReduce")(
      (numbers(9, 9).treeReduce(_ + _), numbers(9, 9).treeReduce(_ max _, 3), outcome(blank.treeReduce(_ + _))))
    check("treeReduce without depth")(numbers(2, 2).treeReduce(_ + _, 0))
    check("fold")((numbers(4, 3).fold(10)(_ + _), sc.emptyRDD[Int].fold(10)(_ + _)))
    check("aggregate")(
      numbers(4, 3).aggregate((0, 0.0))((a, n) => (a._1 + 1, a._2 + n), (a, b) => (a._1 + b._1, a._2 + b._2)))
    check("aggregate changes a copy of its zero") {
      val zero = mutable.ArrayBuffer(0)
      (unordered(numbers(3, 2).aggregate(zero)(_ += _, _ ++= _)), zero)
    }
    check("aggregate into an array") {
      numbers(6, 3)
        .aggregate(new Array[Long](2))((a, n) => { a(n % 2) += n; a }, (a, b) => a.zip(b).map(p => p._1 + p._2))
    }
    check("treeAggregate") {
      val all = numbers(9, 9)
      (
        all.treeAggregate(0L)(_ + _, _ + _),
        all.treeAggregate(Set.empty[Int])(_ + _ % 4, _ ++ _, 3),
        all.treeAggregate(0.0, (a: Double, n: Int) => a + n, (a: Double, b: Double) => a + b, 2, true),
        sc.emptyRDD[Int].treeAggregate(7)(_ + _, _ + _))
    }
    check("countByValue")((rdd(2, Point(1, 2), null, Point(1, 2)).countByValue(), blank.countByValue()))
    check("countByValue as a Map") {
      val counts = rdd(2, "a", "b", "a").countByValue()
      (counts("a"), counts.get("z"), counts == Map("a" -> 2L, "b" -> 1L), exact(rdd(1, "b").map(counts)))
    }
    check("countByValue with an equality of its own")(rdd(2, Caseless("a"), Caseless("A")).countByValue().values)
    check("countApproxDistinct") {
      (left.keys.countApproxDistinct(), left.keys.countApproxDistinct(0.01), left.keys.countApproxDistinct(12, 0))
    }
    check("countApproxDistinct of many") {
      (numbers(40000, 3).map(n => Point(n / 2, 0)).countApproxDistinct(12, 20) - 20000).abs < 2000
    }
    check("countApproxDistinct with bad precisions") {
      (
        outcome(left.countApproxDistinct(3, 0)),
        outcome(left.countApproxDistinct(4, 33)),
        outcome(left.countApproxDistinct(9, 5)))
    }
    check("foreach") {
      val sum = sc.longAccumulator
      numbers(4, 2).foreach(n => sum.add(n.toLong))
      for (n <- numbers(2, 1)) sum.add(100L * n)
      sum.value
    }
    check("foreachPartition") {
      val sizes = sc.collectionAccumulator[Int]
      numbers(3, 4).foreachPartition(records => sizes.add(records.size))
      unordered(sizes.value.toArray)
    }
  }
}
