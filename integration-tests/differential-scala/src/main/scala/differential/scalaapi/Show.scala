package differential.scalaapi

import differential.Canonical
import org.apache.spark.HashPartitioner
import org.apache.spark.Partitioner
import org.apache.spark.RangePartitioner
import org.apache.spark.rdd.RDD
import scala.collection.immutable
import scala.collection.mutable

/** Values and RDDs as one line of text. An array shows the class of its elements. */
object Show {

  /** Does not show which collection holds the elements, since that is each engine's choice. */
  def apply(value: Any): Canonical = new Canonical(write(value, _ => "", sorted = false))

  /** Sorts every sequence in the value, however deep it lies. */
  def unordered(value: Any): Canonical = new Canonical(write(value, _ => "", sorted = true))

  /** For a program's own values, which must come back in the collections that they left in. */
  def record(value: Any): String = write(value, familyOf, sorted = false)

  /** The partition count and the partitioner. Runs no job. */
  def shape(rdd: RDD[_]): Canonical = new Canonical(s"${rdd.getNumPartitions} ${kindOf(rdd.partitioner)}")

  /** The records, wherever they are. */
  def contents(rdd: RDD[_]): Canonical = withShape(rdd, unordered(rdd.collect()))

  /** The records in their order, wherever the partitions end. */
  def sequence(rdd: RDD[_]): Canonical = withShape(rdd, rdd.collect())

  /** The records of each partition, in any order. So are the values of a group. */
  def placed[T](rdd: RDD[T]): Canonical = withShape(rdd, rdd.glom().collect().toList.map(unordered))

  /** The records of each partition, in their order. */
  def exact[T](rdd: RDD[T]): Canonical = withShape(rdd, rdd.glom().collect().toList)

  def kindOf(partitioner: Option[Partitioner]): String = partitioner match {
    case None => "unpartitioned"
    case Some(_: HashPartitioner) => "hashed"
    case Some(_: RangePartitioner[_, _]) => "ranged"
    case Some(other) => other.getClass.getSimpleName
  }

  private def withShape(rdd: RDD[_], records: Any) = new Canonical(s"${shape(rdd)} ${apply(records)}")

  private def write(value: Any, family: Iterable[_] => String, sorted: Boolean): String = {
    def each(elements: Iterator[Any]) = elements.map(write(_, family, sorted)).toList
    def list(elements: Iterator[Any], sort: Boolean) =
      (if (sort) each(elements).sorted else each(elements)).mkString("[", ", ", "]")

    value match {
      case () => "()"
      case _: String | _: Int | _: Long | _: Double => Canonical.of(value).text
      case array: Array[_] => array.getClass.getComponentType.getSimpleName + list(array.iterator, sorted)
      case ordered: collection.SortedSet[_] => family(ordered) + list(ordered.iterator, sorted)
      case ordered: collection.SortedMap[_, _] => family(ordered) + list(ordered.iterator, sorted)
      case set: collection.Set[_] => family(set) + list(set.iterator, sort = true)
      case map: collection.Map[_, _] => family(map) + list(map.iterator, sort = true)
      case elements: Iterable[_] => family(elements) + list(elements.iterator, sorted)
      case elements: Iterator[_] => list(elements, sorted)
      case elements: java.lang.Iterable[_] => Canonical.of(elements).text
      case product: Product =>
        val name = if (product.productPrefix.startsWith("Tuple")) "" else product.productPrefix
        each(product.productIterator).mkString(name + "(", ", ", ")")
      case constant: Enumeration#Value => s"$constant#${constant.id}"
      case _: Records.Account | _: Records.Metres => value.toString
      case other => Canonical.of(other).text
    }
  }

  /** What a program can have declared the collection as. */
  private def familyOf(elements: Iterable[_]): String = elements match {
    case _: List[_] => "List"
    case _: Vector[_] => "Vector"
    case _: Range => "Range"
    case _: immutable.Queue[_] => "Queue"
    case _: immutable.BitSet => "BitSet"
    case _: immutable.SortedSet[_] => "SortedSet"
    case _: immutable.SortedMap[_, _] => "SortedMap"
    case _: immutable.Set[_] => "Set"
    case _: immutable.Map[_, _] => "Map"
    case _: mutable.ArrayBuffer[_] => "ArrayBuffer"
    case _: mutable.ListBuffer[_] => "ListBuffer"
    case _: mutable.Set[_] => "mutable.Set"
    case _: mutable.Map[_, _] => "mutable.Map"
    case _ => "Iterable"
  }
}
