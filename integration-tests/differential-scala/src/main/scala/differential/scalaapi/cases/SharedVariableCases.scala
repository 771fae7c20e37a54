package differential.scalaapi.cases

import differential.cases.Session
import differential.scalaapi.Records.Point
import differential.scalaapi.Show._
import org.apache.spark.util.AccumulatorV2
import org.apache.spark.util.CollectionAccumulator
import org.apache.spark.util.DoubleAccumulator
import org.apache.spark.util.LongAccumulator

/** Broadcasts and accumulators. */
final class SharedVariableCases(session: Session) extends Cases(session) {
  override def run(): Unit = {
    check("broadcast") {
      val (table, array, number) = (sc.broadcast(Map(1 -> Point(1, 2))), sc.broadcast(Array(1.5)), sc.broadcast(7))
      (
        exact(numbers(2, 2).map(n => (table.value.get(n), array.value, number.value + n))),
        array.id > table.id,
        number.toString == s"Broadcast(${number.id})")
    }
    check("broadcast of collectAsMap") {
      val table = sc.broadcast(right.collectAsMap())
      exact(left.flatMap(pair => table.value.get(pair._1)))
    }
    check("broadcast unpersisted") {
      val word = sc.broadcast("w")
      word.unpersist()
      word.unpersist(blocking = true)
      numbers(1, 1).map(_ => word.value).first()
    }
    check("broadcast destroyed") {
      val word = sc.broadcast("w")
      word.destroy()
      word.value
    }
    check("broadcast of an RDD")(sc.broadcast(left).id)
    check("longAccumulator") {
      val total = sc.longAccumulator("total")
      numbers(3, 2).foreach { n => total.add(n.toLong); total.add(Long.box(10)) }
      (total.value, total.sum, total.count, total.avg, total.name, total.isRegistered, sc.longAccumulator.id > total.id)
    }
    check("doubleAccumulator") {
      val total = sc.doubleAccumulator("total")
      numbers(3, 2).foreach { n => total.add(n / 2.0); total.add(Double.box(1)) }
      (total.value, total.sum, total.count, total.avg, sc.doubleAccumulator.name)
    }
    check("collectionAccumulator") {
      val seen = sc.collectionAccumulator[Option[Point]]("seen")
      numbers(2, 1).foreach(n => seen.add(Some(Point(n, 0)).filter(_.x > 1)))
      seen.value.toArray
    }
    check("new accumulators") {
      List[AccumulatorV2[_, _]](new LongAccumulator, new DoubleAccumulator, new CollectionAccumulator[Int]).map(a =>
        (a.isRegistered, a.isZero))
    }
    check("an accumulator of the program's own") {
      val (unnamed, named): (AccumulatorV2[String, Set[String]], AccumulatorV2[String, Set[String]]) =
        (new SharedVariableCases.Words, new SharedVariableCases.Words)
      sc.register(unnamed)
      sc.register(named, "words")
      left.keys.foreach(unnamed.add)
      named.merge(unnamed.copy())
      unnamed.reset()
      (unnamed.value, named.value, named.name, named.copyAndReset().isZero, outcome(sc.register(named)))
    }
  }
}

private object SharedVariableCases {
  final class Words(private var words: Set[String] = Set.empty) extends AccumulatorV2[String, Set[String]] {
    override def isZero: Boolean = words.isEmpty
    override def copy(): Words = new Words(words)
    override def reset(): Unit = words = Set.empty
    override def add(word: String): Unit = words += word
    override def merge(other: AccumulatorV2[String, Set[String]]): Unit = words ++= other.value
    override def value: Set[String] = words
  }
}
