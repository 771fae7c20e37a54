package org.apache.spark.rdd

import dev.quickmatch.driver.operations.ByKey
import dev.quickmatch.driver.operations.Joins
import dev.quickmatch.driver.operations.OptionalType
import org.apache.spark.HashPartitioner
import org.apache.spark.Partitioner
import org.apache.spark.Partitioner.defaultPartitioner
import org.apache.spark.util.collection.CompactBuffer

import java.util.{List => JavaList}
import scala.reflect.ClassTag

/** The operations that bring a key's values together: groups, joins and subtraction. */
private[spark] trait PairGrouping[K, V] {
  import PairGrouping._

  private[rdd] def pairRdd: RDD[(K, V)]

  def groupByKey(): RDD[(K, Iterable[V])] = groupByKey(defaultPartitioner(pairRdd))

  def groupByKey(numPartitions: Int): RDD[(K, Iterable[V])] = groupByKey(new HashPartitioner(numPartitions))

  def groupByKey(partitioner: Partitioner): RDD[(K, Iterable[V])] =
    grouped[K, JavaList[V]](pairRdd, partitioner).mapValues(new CompactBuffer(_))

  def groupWith[W](other: RDD[(K, W)]): RDD[(K, (Iterable[V], Iterable[W]))] = cogroup(other)

  def cogroup[W](other: RDD[(K, W)]): RDD[(K, (Iterable[V], Iterable[W]))] =
    cogroup(other, defaultPartitioner(pairRdd, other))

  def cogroup[W](other: RDD[(K, W)], numPartitions: Int): RDD[(K, (Iterable[V], Iterable[W]))] =
    cogroup(other, new HashPartitioner(numPartitions))

  def cogroup[W](other: RDD[(K, W)], partitioner: Partitioner): RDD[(K, (Iterable[V], Iterable[W]))] =
    grouped[K, (JavaList[V], JavaList[W])](pairRdd, partitioner, other).mapValues(groups =>
      (new CompactBuffer(groups._1), new CompactBuffer(groups._2)))

  def groupWith[W1, W2](
      other1: RDD[(K, W1)],
      other2: RDD[(K, W2)]): RDD[(K, (Iterable[V], Iterable[W1], Iterable[W2]))] = cogroup(other1, other2)

  def cogroup[W1, W2](other1: RDD[(K, W1)], other2: RDD[(K, W2)]): RDD[(K, (Iterable[V], Iterable[W1], Iterable[W2]))] =
    cogroup(other1, other2, defaultPartitioner(pairRdd, other1, other2))

  def cogroup[W1, W2](
      other1: RDD[(K, W1)],
      other2: RDD[(K, W2)],
      numPartitions: Int): RDD[(K, (Iterable[V], Iterable[W1], Iterable[W2]))] =
    cogroup(other1, other2, new HashPartitioner(numPartitions))

  def cogroup[W1, W2](
      other1: RDD[(K, W1)],
      other2: RDD[(K, W2)],
      partitioner: Partitioner): RDD[(K, (Iterable[V], Iterable[W1], Iterable[W2]))] =
    grouped[K, (JavaList[V], JavaList[W1], JavaList[W2])](pairRdd, partitioner, other1, other2).mapValues(groups =>
      (new CompactBuffer(groups._1), new CompactBuffer(groups._2), new CompactBuffer(groups._3)))

  def groupWith[W1, W2, W3](
      other1: RDD[(K, W1)],
      other2: RDD[(K, W2)],
      other3: RDD[(K, W3)]): RDD[(K, (Iterable[V], Iterable[W1], Iterable[W2], Iterable[W3]))] =
    cogroup(other1, other2, other3)

  def cogroup[W1, W2, W3](
      other1: RDD[(K, W1)],
      other2: RDD[(K, W2)],
      other3: RDD[(K, W3)]): RDD[(K, (Iterable[V], Iterable[W1], Iterable[W2], Iterable[W3]))] =
    cogroup(other1, other2, other3, defaultPartitioner(pairRdd, other1, other2, other3))

  def cogroup[W1, W2, W3](
      other1: RDD[(K, W1)],
      other2: RDD[(K, W2)],
      other3: RDD[(K, W3)],
      numPartitions: Int): RDD[(K, (Iterable[V], Iterable[W1], Iterable[W2], Iterable[W3]))] =
    cogroup(other1, other2, other3, new HashPartitioner(numPartitions))

  def cogroup[W1, W2, W3](
      other1: RDD[(K, W1)],
      other2: RDD[(K, W2)],
      other3: RDD[(K, W3)],
      partitioner: Partitioner): RDD[(K, (Iterable[V], Iterable[W1], Iterable[W2], Iterable[W3]))] =
    grouped[K, (JavaList[V], JavaList[W1], JavaList[W2], JavaList[W3])](pairRdd, partitioner, other1, other2, other3)
      .mapValues(groups =>
        (
          new CompactBuffer(groups._1),
          new CompactBuffer(groups._2),
          new CompactBuffer(groups._3),
          new CompactBuffer(groups._4)))

  def join[W](other: RDD[(K, W)]): RDD[(K, (V, W))] = join(other, defaultPartitioner(pairRdd, other))

  def join[W](other: RDD[(K, W)], numPartitions: Int): RDD[(K, (V, W))] =
    join(other, new HashPartitioner(numPartitions))

  def join[W](other: RDD[(K, W)], partitioner: Partitioner): RDD[(K, (V, W))] =
    EngineRDD.pairs(pairRdd, Joins.inner(pairRdd.engineRdd, other.engineRdd, partitioner))

  def leftOuterJoin[W](other: RDD[(K, W)]): RDD[(K, (V, Option[W]))] =
    leftOuterJoin(other, defaultPartitioner(pairRdd, other))

  def leftOuterJoin[W](other: RDD[(K, W)], numPartitions: Int): RDD[(K, (V, Option[W]))] =
    leftOuterJoin(other, new HashPartitioner(numPartitions))

  def leftOuterJoin[W](other: RDD[(K, W)], partitioner: Partitioner): RDD[(K, (V, Option[W]))] =
    EngineRDD.pairs(
      pairRdd,
      Joins.outer(pairRdd.engineRdd, other.engineRdd, partitioner, Joins.Outer.LEFT, new Options))

  def rightOuterJoin[W](other: RDD[(K, W)]): RDD[(K, (Option[V], W))] =
    rightOuterJoin(other, defaultPartitioner(pairRdd, other))

  def rightOuterJoin[W](other: RDD[(K, W)], numPartitions: Int): RDD[(K, (Option[V], W))] =
    rightOuterJoin(other, new HashPartitioner(numPartitions))

  def rightOuterJoin[W](other: RDD[(K, W)], partitioner: Partitioner): RDD[(K, (Option[V], W))] =
    EngineRDD.pairs(
      pairRdd,
      Joins.outer(pairRdd.engineRdd, other.engineRdd, partitioner, Joins.Outer.RIGHT, new Options))

  def fullOuterJoin[W](other: RDD[(K, W)]): RDD[(K, (Option[V], Option[W]))] =
    fullOuterJoin(other, defaultPartitioner(pairRdd, other))

  def fullOuterJoin[W](other: RDD[(K, W)], numPartitions: Int): RDD[(K, (Option[V], Option[W]))] =
    fullOuterJoin(other, new HashPartitioner(numPartitions))

  def fullOuterJoin[W](other: RDD[(K, W)], partitioner: Partitioner): RDD[(K, (Option[V], Option[W]))] =
    EngineRDD.pairs(
      pairRdd,
      Joins.outer(pairRdd.engineRdd, other.engineRdd, partitioner, Joins.Outer.FULL, new Options))

  def subtractByKey[W: ClassTag](other: RDD[(K, W)]): RDD[(K, V)] =
    subtractByKey(other, Partitioner.ownPartitioner(pairRdd))

  def subtractByKey[W: ClassTag](other: RDD[(K, W)], numPartitions: Int): RDD[(K, V)] =
    subtractByKey(other, new HashPartitioner(numPartitions))

  def subtractByKey[W: ClassTag](other: RDD[(K, W)], p: Partitioner): RDD[(K, V)] =
    EngineRDD.pairs(pairRdd, ByKey.subtract(pairRdd.engineRdd, other.engineRdd, p))
}

private object PairGrouping {

  /** The engine's groups, which are Java's lists. */
  private def grouped[K, G](first: RDD[_], partitioner: Partitioner, others: RDD[_]*): PairRDDFunctions[K, G] = {
    val groups = ByKey.group(first.engineRdd, partitioner, others.map(_.engineRdd): _*)
    new PairRDDFunctions[K, G](EngineRDD.pairs(first, groups))(null, null, null)
  }

  /** A null value is absent in neither language: Scala has `Some(null)` for it. */
  @SerialVersionUID(1L)
  private final class Options extends OptionalType {
    override def absent(): AnyRef = None

    override def present(value: Any): AnyRef = Some(value)
  }
}
