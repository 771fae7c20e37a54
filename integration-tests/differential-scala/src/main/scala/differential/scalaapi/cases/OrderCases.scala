package differential.scalaapi.cases

import differential.TextPartitioner
import differential.cases.Session
import differential.scalaapi.Records._
import differential.scalaapi.Show._
import org.apache.spark.HashPartitioner
import org.apache.spark.Partitioner
import org.apache.spark.RangePartitioner
import org.apache.spark.rdd.OrderedRDDFunctions

/** Sorting, and partitioners. */
final class OrderCases(session: Session) extends Cases(session) {
  private def scattered = numbers(12, 3).map(n => (n * 5 % 13, n))

  override def run(): Unit = {
    check("sortByKey")((exact(scattered.sortByKey()), exact(scattered.sortByKey(ascending = false, 2))))
    check("sortByKey with an ordering in scope") {
      implicit val byLength: Ordering[String] = Ordering.by[String, Int](_.length)
      exact(rdd(2, "ccc" -> 1, "z" -> 2, "bb" -> 3).sortByKey())
    }
    check("sortByKey of an Ordered class")(exact(numbers(5, 2).keyBy(new Account(_, "o")).sortByKey()))
    check("sortByKey of doubles")(
      sequence(
        rdd(2, 1.0, Double.NaN, 0.0, -0.0, Double.NegativeInfinity).map((_, 0)).sortByKey(numPartitions = 1).keys))
    check("sortByKey of null")(rdd[(String, Int)](1, "a" -> 1, (null, 2)).sortByKey().collect())
    check("OrderedRDDFunctions")(exact(new OrderedRDDFunctions[Int, Int, (Int, Int)](scattered).sortByKey()))
    check("sortBy")((exact(numbers(6, 2).sortBy(-_)), exact(left.sortBy(p => (p._1, -p._2), false, 2))))
    check("sortBy with an ordering")(exact(numbers(6, 2).sortBy(identity)(Ordering.fromLessThan(_ > _), implicitly)))
    check("sortBy an Option")(sequence(rdd(2, Some(2), None, Some(1)).sortBy(identity)))
    check("repartitionAndSortWithinPartitions")(
      exact(scattered.repartitionAndSortWithinPartitions(new HashPartitioner(2))))
    check("a secondary sort") {
      exact(left.map((_, ())).repartitionAndSortWithinPartitions(new OrderCases.ByFirst).keys)
    }
    check("filterByRange")(exact(scattered.filterByRange(3, 6)))
    check("filterByRange of sorted records") {
      (exact(scattered.sortByKey().filterByRange(5, 9)), exact(scattered.sortByKey(false).filterByRange(1, 2)))
    }
    check("filterByRange backwards")(scattered.sortByKey().filterByRange(9, 2).count())
    check("lookup in sorted records")(scattered.sortByKey().lookup(5))
    check("join with sorted records")(placed(scattered.sortByKey().join(scattered)))

    check("RangePartitioner") {
      val ranges = new RangePartitioner(3, scattered)
      (
        ranges.numPartitions,
        (0 to 13).map(ranges.getPartition),
        ranges.samplePointsPerPartitionHint,
        placed(scattered.partitionBy(ranges)))
    }
    check("RangePartitioner descending") {
      List(new RangePartitioner(3, scattered, false), new RangePartitioner(3, scattered, false, 50))
        .map(ranges => (0 to 13).map(ranges.getPartition))
    }
    check("RangePartitioner of few keys") {
      List(
        new RangePartitioner(9, left),
        new RangePartitioner(0, left),
        new RangePartitioner(3, left.filter(_ => false))).map(_.numPartitions)
    }
    check("RangePartitioner equality") {
      val (a, b) = (new RangePartitioner(3, scattered), new RangePartitioner(3, scattered))
      (
        a == b,
        a.hashCode == b.hashCode,
        a == new RangePartitioner(3, scattered, false),
        scattered.sortByKey().partitioner.contains(a))
    }
    check("RangePartitioner in a task") {
      val ranges = new RangePartitioner(3, scattered)
      exact(numbers(12, 2).map(ranges.getPartition))
    }
    check("RangePartitioner with bad arguments") {
      (outcome(new RangePartitioner(-1, left)), outcome(new RangePartitioner(2, left, true, 0)))
    }
    check("HashPartitioner") {
      val hash = new HashPartitioner(7)
      (
        hash.numPartitions,
        List[Any](null, -1, -1L, 1.0, (1, 2), Point(1, 2), Some("a"), Day.Sunday, Leaf).map(hash.getPartition))
    }
    check("defaultPartitioner") {
      val byText = right.partitionBy(new TextPartitioner(2))
      List(
        Partitioner.defaultPartitioner(left),
        Partitioner.defaultPartitioner(left, byText),
        Partitioner.defaultPartitioner(byText, numbers(1, 99), left))
        .map(partitioner => (partitioner.numPartitions, kindOf(Some(partitioner))))
    }
  }
}

private object OrderCases {
  final class ByFirst extends Partitioner {
    override def numPartitions: Int = 2
    override def getPartition(key: Any): Int = key.asInstanceOf[(String, Int)]._1.head % 2
  }
}
