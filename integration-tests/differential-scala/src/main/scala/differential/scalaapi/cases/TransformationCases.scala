package differential.scalaapi.cases

import differential.TextPartitioner
import differential.cases.Session
import differential.scalaapi.Records.Point
import differential.scalaapi.Show._
import org.apache.spark.HashPartitioner
import org.apache.spark.PartitionEvaluator
import org.apache.spark.PartitionEvaluatorFactory
import org.apache.spark.rdd.PartitionCoalescer
import org.apache.spark.rdd.PartitionGroup
import org.apache.spark.rdd.RDD

/** The transformations of any RDD. */
final class TransformationCases(session: Session) extends Cases(session) {
  import TransformationCases._

  override def run(): Unit = {
    sources()
    mapping()
    partitions()
    sets()
    zips()
    samples()
    pipes()
  }

  private def sources(): Unit = {
    check("parallelize")(exact(sc.parallelize(List("a", "b", "c"))))
    check("parallelize ranges") {
      (
        exact(sc.parallelize(10 to 1 by -3, 3)),
        exact(sc.parallelize(1L until 6L, 4)),
        exact(sc.parallelize('a' to 'c')))
    }
    check("parallelize a range up to the last Int")(exact(sc.parallelize(Int.MaxValue - 2 to Int.MaxValue, 2)))
    check("parallelize a huge range")(sc.parallelize(1 to 2000000000, 4).take(2))
    check("parallelize a huge range of longs")(sc.parallelize(1L to 2000000000L, 4).take(2))
    check("parallelize an array")(exact(sc.parallelize(Array(1.5, 2.5, 3.5).toIndexedSeq, 2)))
    check("makeRDD")((exact(sc.makeRDD(Vector(1, 2, 3))), exact(sc.makeRDD(Vector(1, 2, 3), 3))))
    check("makeRDD with locations") {
      val located = sc.makeRDD(List(1 -> Seq("h1", "h2"), 2 -> Seq.empty[String]))
      (exact(located), located.partitions.toList.map(located.preferredLocations))
    }
    check("range")((exact(sc.range(0, 5)), exact(sc.range(9, -1, -4, 4)), exact(sc.range(3, 1))))
    check("range across all longs")(exact(sc.range(Long.MinValue, Long.MaxValue, Long.MaxValue, 2)))
    check("range without a step")(sc.range(0, 5, 0).count())
    check("emptyRDD")((exact(sc.emptyRDD[Point]), sc.emptyRDD[Int].collect(), sc.emptyRDD.count()))
  }

  private def mapping(): Unit = {
    check("map")(exact(numbers(3, 2).map(_ * 1.5).map(_.toLong).map(_ > 2)))
    check("map to Unit")(exact(numbers(2, 1).map(_ => ())))
    check("map throws")(numbers(1, 1).map(_ => Cases.fail()).count())
    check("map without a match")(
      rdd[Any](1, "a").map { case n: Int => n; case null => 0; case o => throw new MatchError(o) }.count())
    check("map through a Map")(exact(numbers(2, 2).map(Map(1 -> "a", 2 -> "b"))))
    check("filter")((exact(numbers(5, 2).filter(_ % 2 == 1)), exact(numbers(5, 2).filter(Set(2, 5)))))
    check("filter keeps the partitioner")(shape(left.groupByKey(2).filter(_._1 != "a")))
    check("flatMap")(exact(numbers(3, 2).flatMap(n => List.fill(n)(n))))
    check("flatMap to other collections") {
      (
        exact(numbers(3, 2).flatMap(n => Option(n).filter(_ > 1))),
        exact(rdd(1, "a b").flatMap(_.split(" "))),
        exact(rdd(1, "ab").flatMap(text => text)),
        exact(numbers(2, 1).flatMap(n => Map(n -> "m"))),
        exact(numbers(2, 1).flatMap(n => Iterator.range(0, n))))
    }
    check("flatMap without end")(numbers(2, 1).flatMap(Iterator.from(_)).take(3))
    check("flatMap to null")(numbers(1, 1).flatMap(_ => null: List[Int]).count())
    check("collect a partial function")(exact(rdd[Any](2, 1, "a", 2.5, "b").collect { case text: String => text * 2 }))
    check("for comprehension")(exact(for (n <- numbers(3, 2); m <- 1 to n if m != 2) yield (n, m)))
    check("keyBy")(exact(numbers(3, 2).keyBy(_ % 2)))
    check("glom")((numbers(3, 4).glom().collect(), rdd(1, Point(1, 2)).glom().glom().collect()))
    check("mapPartitions")(exact(numbers(5, 3).mapPartitions(records => Iterator(records.sum))))
    check("mapPartitions and the partitioner") {
      val grouped = left.groupByKey(2)
      (shape(grouped.mapPartitions(identity)), shape(grouped.mapPartitions(identity, preservesPartitioning = true)))
    }
    check("mapPartitions with iterators that look ahead") {
      exact(numbers(7, 2).mapPartitions(_.sliding(2).map(_.toList).buffered.duplicate._2.span(_.head < 5)._1))
    }
    check("mapPartitions past the end")(numbers(0, 1).mapPartitions(records => Iterator(records.next())).count())
    check("mapPartitionsWithIndex") {
      (
        exact(numbers(3, 2).mapPartitionsWithIndex((index, records) => records.map((index, _)))),
        shape(left.groupByKey(2).mapPartitionsWithIndex((_, records) => records, true)))
    }
    check("mapPartitionsWithEvaluator")(exact(numbers(4, 2).mapPartitionsWithEvaluator(new Sums)))
    check("groupBy") {
      val all = numbers(6, 3)
      (
        placed(all.groupBy(_ % 2 == 0)),
        placed(all.groupBy((_: Int) % 3, 2)),
        placed(all.groupBy((_: Int) % 3, new TextPartitioner(2))))
    }
  }

  private def partitions(): Unit = {
    check("partitions")((numbers(3, 2).partitions.map(_.index), numbers(3, 2).getNumPartitions))
    check("repartition")(contents(numbers(7, 2).repartition(3)))
    check("repartition to none")(numbers(7, 2).repartition(0).count())
    check("coalesce")((exact(numbers(8, 4).coalesce(2)), shape(numbers(8, 2).coalesce(5))))
    check("coalesce with a shuffle")(contents(numbers(8, 2).coalesce(3, shuffle = true)))
    check("coalesce with a coalescer")(exact(numbers(5, 5).coalesce(2, partitionCoalescer = Some(new RoundRobin))))
    check("coalesce with a shuffle and a coalescer")(contents(numbers(5, 5).coalesce(2, true, Some(new RoundRobin))))
    check("PartitionGroup")((new PartitionGroup(Some("h")).prefLoc, new PartitionGroup().numPartitions))
  }

  private def sets(): Unit = {
    def some = rdd(3, 1, 2, 2, 3, 4, 4)
    def others = rdd(2, 2, 4, 4, 5)
    check("distinct")((placed(some.distinct()), placed(some.distinct(2))))
    check("union")((exact(some.union(others)), exact(some ++ sc.emptyRDD)))
    check("union of several")(
      (exact(sc.union(some, others, some)), exact(sc.union(List(some))), shape(sc.union(List.empty[RDD[Int]]))))
    check("union with one partitioner")(placed(left.reduceByKey(_ + _, 2) ++ right.reduceByKey(_ + _, 2)))
    check("intersection") {
      (
        placed(some.intersection(others)),
        placed(some.intersection(others, 2)),
        placed(some.intersection(others, new TextPartitioner(2))))
    }
    check("subtract") {
      (
        placed(some.subtract(others)),
        placed(some.subtract(others, 2)),
        placed(some.subtract(others, new HashPartitioner(4))))
    }
    check("cartesian")(exact(numbers(3, 2).cartesian(rdd(2, "a", "b"))))
  }

  private def zips(): Unit = {
    def a = numbers(4, 2)
    def hashed = left.partitionBy(new HashPartitioner(2))
    check("zip")(exact(a.zip(a.map(_ / 2.0))))
    check("zip unequal sizes")(a.zip(numbers(5, 2)).count())
    check("zipWithIndex")(exact(rdd(3, "a", "b", "c", "d").zipWithIndex()))
    check("zipWithUniqueId")(exact(rdd(3, "a", "b", "c", "d").zipWithUniqueId()))
    check("zipPartitions of 2") {
      (
        exact(a.zipPartitions(right)((x, y) => Iterator((x.sum, y.size)))),
        shape(hashed.zipPartitions(a, true)((x, _) => x)))
    }
    check("zipPartitions of 3") {
      (exact(a.zipPartitions(a, a)(_ ++ _ ++ _)), shape(hashed.zipPartitions(a, a, true)((x, _, _) => x)))
    }
    check("zipPartitions of 4") {
      (
        exact(a.zipPartitions(a, right, a.map(-_))((w, x, y, z) => z.zip(y).zip(x.zip(w)))),
        shape(hashed.zipPartitions(a, a, a, true)((x, _, _, _) => x)))
    }
    check("zipPartitionsWithEvaluator")(exact(a.zipPartitionsWithEvaluator(numbers(6, 2), new Sums)))
  }

  private def samples(): Unit = {
    def many = numbers(2000, 3)
    check("sample") {
      val half = many.sample(withReplacement = false, 0.5, 7).collect().toList
      (half == many.sample(false, 0.5, 7).collect().toList, half == half.distinct.sorted, (half.size - 1000).abs < 200)
    }
    check("sample without a seed")((many.sample(false, 1).count(), many.sample(true, 0).count()))
    check("sample a negative fraction")(many.sample(false, -1).count())
    check("randomSplit") {
      val parts = many.randomSplit(Array(3, 1), 5)
      (
        parts.getClass.getSimpleName,
        sc.union(parts.toList).collect().sorted.toList == (1 to 2000),
        parts(0).count() > 1300)
    }
    check("randomSplit without a seed")(many.randomSplit(Array(0, 1)).map(_.count()))
    check("takeSample") {
      (numbers(4, 2).takeSample(false, 9, 1).sorted, rdd(1, "a").takeSample(true, 2), many.takeSample(false, 0))
    }
  }

  private def pipes(): Unit = {
    check("pipe")(exact(rdd(2, "a", "b", "c").pipe("tr a-z A-Z")))
    check("pipe with an environment")(exact(numbers(1, 1).pipe("printenv WORD", Map("WORD" -> "w"))))
    check("pipe with defaults")(exact(rdd(1, Point(1, 2)).pipe(Seq("cat"))))
    check("pipe with printers") {
      exact(
        numbers(2, 2)
          .pipe(Seq("cat"), Map.empty, print => print("first"), (n, print) => (1 to n).foreach(i => print(s"line $i"))))
    }
    check("pipe in another encoding")(
      exact(rdd(1, "\u00e9").pipe(Seq("wc", "-c"), bufferSize = 1, encoding = "ISO-8859-1")))
    check("pipe in a folder of its own")(exact(numbers(1, 1).pipe(Seq("cat"), separateWorkingDir = true)))
    check("pipe fails")(numbers(1, 1).pipe("false").count())
  }
}

private object TransformationCases {
  final class Sums extends PartitionEvaluatorFactory[Int, String] {
    override def createEvaluator(): PartitionEvaluator[Int, String] = new PartitionEvaluator[Int, String] {
      override def eval(index: Int, inputs: Iterator[Int]*): Iterator[String] =
        inputs.iterator.map(input => s"$index: ${input.sum}")
    }
  }

  final class RoundRobin extends PartitionCoalescer with Serializable {
    override def coalesce(maxPartitions: Int, parent: RDD[_]): Array[PartitionGroup] = {
      val groups = Array.fill(maxPartitions)(new PartitionGroup())
      for (partition <- parent.partitions) groups(partition.index % maxPartitions).partitions += partition
      groups
    }
  }
}
