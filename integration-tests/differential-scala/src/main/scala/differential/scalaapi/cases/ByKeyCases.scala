package differential.scalaapi.cases

import differential.TextPartitioner
import differential.cases.Session
import differential.scalaapi.Records._
import differential.scalaapi.Show._
import org.apache.spark.HashPartitioner
import org.apache.spark.rdd.PairRDDFunctions
import org.apache.spark.serializer.KryoSerializer
import scala.collection.mutable

/** The operations on one RDD of pairs. */
final class ByKeyCases(session: Session) extends Cases(session) {
  private def byText = new TextPartitioner(2)

  override def run(): Unit = {
    check("PairRDDFunctions")(placed(new PairRDDFunctions(left).reduceByKey(_ + _)))
    check("keys and values")((exact(left.keys), exact(left.values), exact(rdd(1, (1, 2.5)).values)))
    check("mapValues")(placed(left.partitionBy(byText).mapValues(_ / 2.0)))
    check("flatMapValues")(placed(left.partitionBy(byText).flatMapValues(n => 5 to n)))
    check("values without a class tag")(exact(left.mapValues(_ + 1).values))
    check("pairs without class tags")(unordered(left.mapValues(_ + 1).reduceByKey(_ + _).values.collect()))
    check("partitionBy")((placed(left.partitionBy(new HashPartitioner(2))), placed(left.partitionBy(byText))))
    check("partitionBy the same partitioner") {
      val hashed = left.partitionBy(new HashPartitioner(2))
      hashed.partitionBy(new HashPartitioner(2)) eq hashed
    }
    check("reduceByKey") {
      (placed(left.reduceByKey(_ + _)), placed(left.reduceByKey(_ max _, 2)), placed(left.reduceByKey(byText, _ * _)))
    }
    check("reduceByKey with an equality of its own") {
      placed(rdd(2, Caseless("a") -> 1, Caseless("A") -> 2, Caseless("b") -> 4).reduceByKey(_ + _).values)
    }
    check("reduceByKey ignores the second parameters") {
      placed(
        rdd(2, Labelled(1)("x") -> 1, Labelled(1)("y") -> 2).reduceByKey(_ + _).map(p => (p._1.label.length, p._2)))
    }
    check("reduceByKey equal collections") {
      placed(rdd[(Seq[Int], Int)](3, List(1, 2) -> 1, Vector(1, 2) -> 2, (1 to 2) -> 4).reduceByKey(_ + _))
    }
    check("reduceByKey equal sets")(placed(rdd(2, Set(1, 2) -> 1, Set(2, 1) -> 2).reduceByKey(_ + _)))
    check("reduceByKey equal numbers inside keys") {
      def sums[K](a: Any, b: Any) = rdd[(Any, Int)](2, a -> 1, b -> 2).reduceByKey(_ + _).values.collect().sorted
      (
        sums((1, 1), (1L, 1.0)),
        sums(Some(1), Some(1L)),
        sums(Box(1), Box(1L)),
        sums(List(1), List(1L)),
        sums(Point(1, 0.0), Point(1, -0.0)))
    }
    check("reduceByKey NaN inside keys") {
      rdd(2, Point(1, Double.NaN) -> 1, Point(1, Double.NaN) -> 2).reduceByKey(_ + _).count()
    }
    check("reduceByKey specialised and plain tuples") {
      def plain[A](a: A) = (a, a)
      placed(rdd(2, (1, 1) -> 1, plain(1) -> 2).reduceByKey(_ + _))
    }
    check("reduceByKey array keys")(rdd(2, Array(1) -> 1, Array(1) -> 2).reduceByKey(_ + _).count())
    def mixed = rdd[(Any, Int)](1, (1, 1), (1L, 2), (1.0, 4), (0.0, 8), (-0.0, 16))
    check("reduceByKey equal numbers")(unordered(mixed.reduceByKey(_ + _).values.collect()))
    check("distinct equal numbers")(mixed.keys.distinct().count())
    check("countByKey equal numbers")(mixed.countByKey().size)
    check("collectAsMap equal numbers")(unordered(mixed.collectAsMap().values))
    check("reduceByKeyLocally equal numbers")(unordered(mixed.reduceByKeyLocally(_ + _).values))
    check("lookup an equal number")(mixed.lookup(1L))
    check("lookup NaN")(rdd(1, Double.NaN -> 1).lookup(Double.NaN).size)
    check("reduceByKeyLocally")(left.reduceByKeyLocally(_ + _))
    check("foldByKey") {
      (
        placed(left.foldByKey(0)(_ + _)),
        placed(left.foldByKey(1, 2)(_ * _)),
        placed(left.foldByKey(0, byText)(_ max _)))
    }
    check("aggregateByKey") {
      (
        placed(left.aggregateByKey(Set.empty[Int])(_ + _, _ ++ _)),
        placed(left.aggregateByKey(mutable.ArrayBuffer.empty[Int], 2)(_ += _, _ ++= _)),
        placed(left.aggregateByKey(0.5, byText)(_ max _.toDouble, _ max _)))
    }
    val (create, add, merge) =
      ((n: Int) => List(n), (all: List[Int], n: Int) => n :: all, (a: List[Int], b: List[Int]) => a ::: b)
    check("combineByKey") {
      (
        placed(left.combineByKey(create, add, merge)),
        placed(left.combineByKey(create, add, merge, 2)),
        placed(left.combineByKey(create, add, merge, byText)))
    }
    check("combineByKey only after the shuffle") {
      placed(left
        .combineByKey(create, add, (_: List[Int], _: List[Int]) => List(Cases.fail()), byText, mapSideCombine = false))
    }
    check("combineByKeyWithClassTag") {
      (
        placed(left.combineByKeyWithClassTag(create, add, merge)),
        placed(left.combineByKeyWithClassTag(create, add, merge, 2)),
        placed(left.combineByKeyWithClassTag(create, add, merge, byText, true, new KryoSerializer(sc.getConf))))
    }
    check("groupByKey")((placed(left.groupByKey()), placed(left.groupByKey(2)), placed(left.groupByKey(byText))))
    check("a group as a collection") {
      placed(left.groupByKey(1).mapValues { group =>
        (
          group.size,
          group.sum,
          group.max,
          group.toList.sorted,
          group.map(_ + 1).toSet,
          group.exists(_ == 3),
          group.toArray,
          group.tail.size,
          group.last > 0)
      })
    }
    check("a group as a Seq")(placed(left.groupByKey(1).mapValues(_.asInstanceOf[Seq[Int]].length)))
    check("equal groups")(pairs(1, "a1 b1 c2").groupByKey().values.distinct().count())
    check("a group equals a List")(pairs(1, "a1").groupByKey().values.first() == List(1))
    check("a group as text")(pairs(1, "a1").groupByKey().map(_.toString).first())
    check("groups through a shuffle")(placed(left.groupByKey().repartition(2).cache().groupByKey(1)))
    check("countByKey")(left.countByKey())
    check("collectAsMap") {
      val map = left.collectAsMap()
      (map, map.get("z"), map == Map("a" -> 6, "b" -> 5, "c" -> 4), exact(rdd(1, "a").map(map)))
    }
    check("lookup")((left.lookup("a"), left.lookup("z"), unordered(left.partitionBy(byText).lookup("b"))))
    check("lookup a case class")(
      numbers(4, 2).keyBy(n => Point(n % 2, 0)).reduceByKey(_ + _).lookup(Point(1, 0)).toList)
    check("countApproxDistinctByKey") {
      (
        placed(left.countApproxDistinctByKey()),
        placed(left.countApproxDistinctByKey(0.01, 2)),
        placed(left.countApproxDistinctByKey(0.01, byText)),
        placed(left.countApproxDistinctByKey(10, 0, byText)))
    }
    val fractions = Map("a" -> 1.0, "b" -> 0.0, "c" -> 1.0)
    check("sampleByKey")((exact(left.sampleByKey(false, fractions)), exact(left.sampleByKey(false, fractions, 3))))
    check("sampleByKey with a default")(exact(left.sampleByKey(false, Map("a" -> 0.0).withDefaultValue(1.0))))
    check("sampleByKeyExact") {
      val many = numbers(200, 3).keyBy(_ % 2)
      (
        many.sampleByKeyExact(false, Map(0 -> 0.25, 1 -> 0.5)).countByKey(),
        many.sampleByKeyExact(false, Map(0 -> 0.1, 1 -> 1.0), 3).countByKey())
    }
  }
}
