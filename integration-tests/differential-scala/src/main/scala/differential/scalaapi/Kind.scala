package differential.scalaapi

import differential.scalaapi.Records._
import scala.collection.immutable
import scala.collection.mutable
import scala.reflect.ClassTag
import scala.util.Success
import scala.util.Try

/**
 * A type of record. `make` gives equal records for equal numbers, which are not negative.
 *
 * @param ordering is the one that a program would find, if there is one
 */
final class Kind[T](val name: String, val make: Int => T)(implicit
    val tag: ClassTag[T],
    val ordering: Ordering[T] = null)
    extends Serializable {
  override def toString: String = name
}

object Kind {
  private def day(n: Int) = Day.values.toList(n % 4)

  private def tree(n: Int): Tree = if (n % 4 == 0) Leaf else Branch(tree(n / 4), n, tree(n % 4 - 1))

  private def some[T](n: Int, value: T) = if (n % 5 == 0) None else Some(value)

  private def upTo(n: Int) = (0 until n % 7).map(_ * 3 + n / 7)

  /** Those that are equal by their content, and so can be keys. */
  val keys: List[Kind[_]] = List(
    new Kind("Int", n => n - 5),
    new Kind("Long", n => (n - 3L) << 31),
    new Kind("Double", n => n / 4.0 - 2.1),
    new Kind("Char", n => (n % 500 + 'a').toChar),
    new Kind("Short", n => (n * 999).toShort),
    new Kind("String", n => "k\u00e9" * (n % 3) + n),
    new Kind("BigInt", n => BigInt(n - 2).pow(n % 30)),
    new Kind("BigDecimal", n => BigDecimal(n.toLong, 2)),
    new Kind("(Int, Int)", n => (n % 3, n / 3)),
    new Kind("(Long, Double)", n => (n % 2L, n / 2 + 0.5)),
    new Kind("(Char, Boolean)", n => ((n / 2 % 500 + 'a').toChar, n % 2 == 0)),
    new Kind("(String, Int, Long)", n => ("t" + n % 2, n / 2, -1L)),
    new Kind("((Int, Int), Option)", n => ((n, n % 2), some(n, "o"))),
    new Kind[Option[Int]]("Option[Int]", n => some(n, n)),
    new Kind[Option[Option[String]]]("nested Option", n => some(n, some(n + 1, "s" + n))),
    new Kind[Either[String, Long]]("Either", n => if (n % 2 == 0) Left("l" + n) else Right(n.toLong)),
    new Kind[Try[Int]]("Try", n => Success(n)),
    new Kind("case class", n => Point(n / 2, n % 2 * 0.5)),
    new Kind(
      "nested case class",
      n => Visit("u" + n, n * 1000L, some(n, Point(n, 1)), upTo(n).map("t" + _).toList, day(n))),
    new Kind[Box[Any]]("generic case class", n => Box(if (n % 3 == 0) n else if (n % 3 == 1) "b" + n else Box(null))),
    new Kind("lazy fields", n => Word("w" + n)),
    new Kind("Ordered class", n => new Account(n, "owner")),
    new Kind("value class", n => new Metres(n * 1.5)),
    new Kind("Enumeration", day),
    new Kind("sealed tree", tree),
    new Kind("List", n => upTo(n).toList),
    new Kind("Vector", n => Vector.tabulate(n % 40)(i => s"v${i + n}")),
    new Kind("Set", n => upTo(n).toSet),
    new Kind("Map", n => upTo(n).map(i => "m" + i -> Point(i, 0)).toMap),
    new Kind("SortedSet", n => immutable.TreeSet(upTo(n): _*)(Ordering.Int.reverse)),
    new Kind("BitSet", n => immutable.BitSet(upTo(n).map(_ % 300): _*))
  )

  val all: List[Kind[_]] = keys ++ List[Kind[_]](
    new Kind("Unit", _ => ()),
    new Kind("Byte", n => n.toByte),
    new Kind("Float", n => n / 3f),
    new Kind("Boolean", n => n % 2 == 0),
    new Kind[Any]("Any", n => List[Any](n, n.toLong, "a" + n, null, None, (n, n), Nil, Leaf, n.toDouble)(n % 9)),
    new Kind("String or null", n => if (n % 3 == 0) null else "n" + n),
    new Kind("Array[Int]", n => upTo(n).toArray),
    new Kind("Array[Byte]", n => upTo(n).map(_.toByte).toArray),
    new Kind("Array[Array[Double]]", n => Array.tabulate(n % 3, 2)(_ * n + _ / 2.0)),
    new Kind("Array[String]", n => upTo(n).map("s" + _).toArray),
    new Kind("Array[case class]", n => upTo(n).map(Point(_, 2)).toArray),
    new Kind("Array[(Int, Double)]", n => upTo(n).map(i => (i, i / 2.0)).toArray),
    new Kind("mutable case class", n => Tally(n.toLong, Array(n / 2.0))),
    new Kind[Seq[Long]]("Seq of an array", n => upTo(n).map(_.toLong).toArray.toSeq),
    new Kind("Range", n => n until n + 9 by 1 + n % 3),
    new Kind("Queue", n => immutable.Queue(upTo(n): _*).enqueue(n)),
    new Kind("SortedMap", n => immutable.TreeMap(upTo(n).map(i => "k" + i -> i): _*)),
    new Kind("ArrayBuffer", n => mutable.ArrayBuffer(upTo(n): _*)),
    new Kind("ListBuffer", n => mutable.ListBuffer(upTo(n).map(Option(_)): _*)),
    new Kind("mutable Set", n => mutable.Set(upTo(n): _*)),
    new Kind("mutable Map", n => mutable.Map(upTo(n).map(i => i -> List(i)): _*)),
    new Kind("Tuple9", n => (n, 1L, "c", 2.5, 'e', true, n.toByte, None, (n, n)))
  )
}
