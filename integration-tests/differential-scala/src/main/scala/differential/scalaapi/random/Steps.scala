package differential.scalaapi.random

import differential.scalaapi.Kind
import differential.scalaapi.OwnRDDs._
import differential.scalaapi.Show
import differential.scalaapi.random.Known._
import org.apache.spark.Aggregator
import org.apache.spark.HashPartitioner
import org.apache.spark.Partitioner
import org.apache.spark.rdd._
import org.apache.spark.storage.StorageLevel
import scala.reflect.ClassTag
import scala.util.Random

/** The transformations of a random program. */
private final class Steps[K, V](random: Random, functions: Functions[K, V], keys: Kind[K], values: Kind[V]) {
  import keys.{tag => keyTag}
  import values.{tag => valueTag}

  private type Step = (String, () => Flow[K, V])

  /** Those whose result both engines must agree on. */
  def after(a: Flow[K, V], b: Flow[K, V]): List[Step] =
    narrow(a) ++ stored(a) ++ byKey(a) ++ ofTwo(a, b) ++ subclasses(a, b) ++
      when(a.known >= Places)(byPlace(a)) ++ when(a.known >= Order)(byOrder(a)) ++
      Option(keys.ordering).toList.flatMap(sorts(a)(_))

  private def step(name: String)(make: => Flow[K, V]): Step = name -> (() => make)

  private def when(condition: Boolean)(steps: => List[Step]) = if (condition) steps else Nil

  private def count() = 1 + random.nextInt(5)

  private def partitioner(): Partitioner =
    if (random.nextBoolean()) new HashPartitioner(count()) else Steps.ByText(count())

  private def shuffled(rdd: RDD[(K, V)]) = Flow(rdd, Places)

  private def narrow(a: Flow[K, V]) = {
    val f = functions
    List(
      step("map")(a.map(_.map(record => f.pair(f.number(record))))),
      step("mapValues")(a.map(_.mapValues(value => f.value(f.number(value))))),
      step("filter")(a.map(_.filter(f.number(_) % 4 != 0))),
      step("flatMap")(
        a.map(_.flatMap(record => List.tabulate(f.number(record) % 3)(i => f.pair(f.number(record) + i))))),
      step("flatMapValues")(a.map(_.flatMapValues(value => Some(value).filter(f.number(_) % 5 != 0)))),
      step("collect")(a.map(_.collect { case (key, value) if f.number(key) % 3 != 0 => (key, value) })),
      step("glom")(a.map(_.glom().flatMap(_.toList))),
      step("repartition")(Flow(a.rdd.repartition(count()), Contents)),
      step("coalesce")(Flow(a.rdd.coalesce(1), Places))
    )
  }

  private def stored(a: Flow[K, V]) = {
    import StorageLevel._
    def fresh = a.map(_.filter(_ => true))
    List(MEMORY_ONLY, MEMORY_AND_DISK_SER, DISK_ONLY).map(level =>
      step(s"persist $level")(fresh.map(_.persist(level)))) ++ List(
      step("checkpoint")(fresh.map { rdd => rdd.checkpoint(); rdd }),
      step("localCheckpoint")(fresh.map(_.localCheckpoint())))
  }

  private def byPlace(a: Flow[K, V]) = {
    val (f, parents) = (functions, a.rdd.getNumPartitions)
    List(
      step("mapPartitionsWithIndex")(
        a.map(_.mapPartitionsWithIndex((i, all) => all.map(r => f.pair(f.number(r) + i))))),
      step("sort each partition")(Flow(a.rdd.mapPartitions(_.toVector.sortBy(Show.record).iterator, true), Order)),
      step("PartitionPruningRDD")(a.map(PartitionPruningRDD.create(_, _ != 1))),
      step("Regrouped")(
        a.map(new Regrouped(_, List.fill(count())(List.fill(random.nextInt(3))(random.nextInt(parents))))))
    ) ++ when(parents > 1)(List(step("Tail")(a.map(new Tail(_)))))
  }

  private def byOrder(a: Flow[K, V]) = {
    val f = functions
    List(
      step("zipWithIndex")(a.map(_.zipWithIndex().map { case ((key, _), index) => (key, f.value(index.toInt)) })),
      step("zip")(a.map(rdd => rdd.keys.zip(rdd.values))),
      step("mapPartitions")(a.map(_.mapPartitions(_.grouped(2).map(_.last))))
    )
  }

  private def byKey(a: Flow[K, V]) = {
    val f = functions
    List(
      step("partitionBy")(shuffled(a.rdd.partitionBy(partitioner()))),
      step("reduceByKey")(shuffled(a.rdd.reduceByKey(f.larger))),
      step("reduceByKey with a partitioner")(shuffled(a.rdd.reduceByKey(partitioner(), f.larger _))),
      step("groupByKey")(shuffled(a.rdd.groupByKey(count()).mapValues(group => f.value(f.total(group))))),
      step("groupBy")(
        shuffled(a.rdd.groupBy(record => f.key(f.number(record))).mapValues(group => f.value(f.total(group))))),
      step("aggregateByKey") {
        shuffled(
          a.rdd.aggregateByKey(Vector.empty[V], partitioner())(_ :+ _, _ ++ _).mapValues(all => f.value(f.total(all))))
      },
      step("combineByKey") {
        val counted = a.rdd.combineByKey[(V, Int)](
          (v: V) => (v, 1),
          (c: (V, Int), v: V) => (f.larger(c._1, v), c._2 + 1),
          (c: (V, Int), d: (V, Int)) => (f.larger(c._1, d._1), c._2 + d._2))
        shuffled(counted.mapValues(c => f.value(f.number(c))))
      },
      step("distinct")(Flow(a.rdd.keys.distinct(count()).map(key => (key, f.value(f.number(key)))), Places))
    )
  }

  private def ofTwo(a: Flow[K, V], b: Flow[K, V]) = {
    val f = functions
    def unique = b.rdd.reduceByKey(f.larger)
    def joined[T: ClassTag](rdd: RDD[(K, T)]) = shuffled(rdd.mapValues(both => f.value(f.number(both))))
    List(
      step("union")(Flow(a.rdd ++ b.rdd, a.known.min(b.known))),
      step("join")(joined(a.rdd.join(unique))),
      step("leftOuterJoin")(joined(a.rdd.leftOuterJoin(unique, count()))),
      step("rightOuterJoin")(joined(unique.rightOuterJoin(a.rdd, partitioner()))),
      step("fullOuterJoin")(joined(a.rdd.fullOuterJoin(unique))),
      step("cogroup")(joined(a.rdd.cogroup(b.rdd).mapValues { case (x, y) => (f.total(x), f.total(y)) })),
      step("subtractByKey")(shuffled(a.rdd.subtractByKey(b.rdd.filter(f.number(_) % 2 == 0), count()))),
      step("intersection")(Flow(a.rdd.keys.intersection(b.rdd.keys, count()).map((_, f.value(1))), Places))
    )
  }

  private def subclasses(a: Flow[K, V], b: Flow[K, V]) = {
    val f = functions
    List(
      step("Mapped")(
        a.map(new Mapped(_, (record: (K, V)) => (record._1, f.value(f.number(record))), keepsKeys = true))),
      step("cached Mapped")(
        a.map(new Mapped(_, (record: (K, V)) => f.pair(f.number(record))).persist(StorageLevel.MEMORY_AND_DISK))),
      step("checkpointed Mapped")(a.map { rdd =>
        val own = new Mapped(rdd, identity[(K, V)]); own.checkpoint(); own
      }),
      step("Blocks")(a.map(rdd => new Blocks(rdd.glom()).cache())),
      step("UnionRDD")(Flow(new UnionRDD(a.rdd.context, List(a.rdd, b.rdd)), a.known.min(b.known))),
      step("ShuffledRDD") {
        val aggregator = Aggregator[K, V, V](identity, f.larger, f.larger)
        shuffled(
          new ShuffledRDD[K, V, V](a.rdd, partitioner())
            .setAggregator(aggregator)
            .setMapSideCombine(random.nextBoolean()))
      },
      step("CoGroupedRDD") {
        shuffled(new CoGroupedRDD[K](List(a.rdd, b.rdd, a.rdd), partitioner()).mapValues(all =>
          f.value(f.number(all.map(f.total)))))
      }
    ) ++ when(a.rdd.getNumPartitions == b.rdd.getNumPartitions) {
      List(step("Interleaved")(Flow(new Interleaved(a.rdd, b.rdd), a.known.min(b.known))))
    }
  }

  /** The bounds of ranges depend on each engine's sample, so no step shows them. */
  private def sorts(a: Flow[K, V])(implicit ordering: Ordering[K]) = {
    val f = functions
    def unique = a.rdd.reduceByKey(f.larger)
    List(
      step("sortByKey")(
        Flow(unique.sortByKey(random.nextBoolean(), 1 + random.nextInt(3)).map(identity).coalesce(1), Order)),
      step("repartitionAndSortWithinPartitions")(Flow(unique.repartitionAndSortWithinPartitions(partitioner()), Order)),
      step("filterByRange") {
        val bounds = List(f.key(1), f.key(30)).sorted
        Flow(a.rdd.sortByKey().filterByRange(bounds.head, bounds.last).map(identity).repartition(2), Contents)
      }
    )
  }
}

private object Steps {
  final case class ByText(numPartitions: Int) extends Partitioner {
    override def getPartition(key: Any): Int = Math.floorMod(Show.record(key).hashCode, numPartitions)
  }
}
