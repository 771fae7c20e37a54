package differential.scalaapi.cases

import differential.Canonical
import differential.cases.Session
import differential.scalaapi.Kind
import differential.scalaapi.Records._
import differential.scalaapi.Show
import org.apache.spark.rdd.RDD
import org.apache.spark.storage.StorageLevel

/** Each kind of record comes through each way of copying as it went in. */
final class RecordCases(session: Session, prefix: String) extends Cases(session, prefix) {
  override def run(): Unit = {
    for (kind <- Kind.all) check(s"values of $kind")(asValues(kind))
    for (kind <- Kind.keys) check(s"keys of $kind")(asKeys(kind))

    check("singletons stay single") {
      copied(rdd[Any](1, None, Nil, Leaf, (), Day.Sunday))
        .collect()
        .toList
        .map {
          case None => "None"
          case Nil => "Nil"
          case Leaf => "Leaf"
          case () => "Unit"
          case Day.Sunday => "Sunday"
          case other => s"a copy of $other"
        }
        .sorted
    }
    check("lazy fields") {
      copied(rdd(1, "ab").map(Word(_)).filter(word => word.upper.length == word.length))
        .map(w => (w.upper, w.length))
        .first()
    }
    check("second parameters")(copied(rdd(1, Labelled(1)("kept"))).first().label)
    check("a Map with a default")(copied(rdd(1, Map(1 -> 2).withDefaultValue(9))).map(_(5)).first())
    check("a long List")(copied(numbers(1, 1).map(_ => List.range(0, 50000))).map(_.sum).first())
    check("one buffer in two fields") {
      copied(numbers(1, 1).map { n =>
        val shared = Array(n); Box((shared, shared))
      }).map(b => b.content._1 eq b.content._2).first()
    }
    check("specialised tuples are read as numbers")(
      copied(numbers(3, 1).map(n => (n, n / 2.0))).map(p => p._1 + p._2).sum())
    check("functions as records")(copied(numbers(2, 1).map(n => (m: Int) => m * n)).map(_(10)).collect().sorted)
  }

  private def copied[T](records: RDD[T]) = records.repartition(1).persist(StorageLevel.DISK_ONLY)

  private def asValues[T](kind: Kind[T]) = {
    import kind.tag
    val made = numbers(9, 2).map(kind.make)
    val expected = (1 to 9).map(n => Show.record(kind.make(n))).toList
    val shared = sc.broadcast(kind.make(6))
    val collected = made.collect()
    val routes = List(
      collected.toList,
      sc.parallelize((1 to 9).map(kind.make), 2).collect().toList,
      made.map(identity).persist(StorageLevel.MEMORY_ONLY_SER).collect().toList,
      made.zipWithIndex().map(_.swap).groupByKey(2).collect().sortBy(_._1).toList.flatMap(_._2),
      sc.objectFile[T](saved(made.coalesce(1).saveAsObjectFile(_)), 1).collect().toList
    ).map(_.map(Show.record))
    (
      collected.getClass.getSimpleName,
      new Canonical(expected.mkString(" ")),
      routes.map(route => if (route == expected) "same" else route.mkString(" ")),
      numbers(1, 1).map(_ => Show.record(shared.value)).first())
  }

  private def asKeys[T](kind: Kind[T]) = {
    import kind.tag
    val keyed = numbers(24, 3).map(n => (kind.make(n % 8), n))
    val sums = keyed.reduceByKey(_ + _, 3)
    (
      Show.placed(sums),
      sums.join(keyed).count(),
      keyed.keys.distinct().count(),
      sums.lookup(kind.make(3)),
      keyed.countByKey().get(kind.make(3)),
      Option(kind.ordering).map(implicit ordering => sums.sortByKey().values.collect()))
  }
}
