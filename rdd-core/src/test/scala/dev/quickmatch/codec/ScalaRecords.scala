package dev.quickmatch.codec

import java.math.MathContext
import java.time.LocalDate

import scala.collection.{immutable, mutable}
import scala.util.Random

/** Classes as Scala programs write them, and random records made of them. */
object ScalaRecords {
  object Colour extends Enumeration {
    val Red: Value = Value
    val Green: Value = Value
  }

  /** Its parent has state and is not serialisable, which Java serialisation alone cannot read. */
  sealed abstract class Level(val rank: Int)
  case object Low extends Level(1)
  case object High extends Level(2)

  /** Neither serialisable nor a case object, so it hashes by identity. */
  object Marker

  final class Metres(val value: Int) extends AnyVal

  sealed trait Tree
  final case class Leaf(value: Int) extends Tree
  final case class Fork(left: Tree, right: Tree) extends Tree

  final case class Customer(id: Long, email: Option[String], tags: List[String], level: Level, height: Metres)

  final case class Box(content: Any)

  final case class Cached(value: Int) {
    lazy val twice: Int = 2 * value
    @transient lazy val thrice: Int = 3 * value
  }

  final class Outer(val base: Int) extends Serializable {
    case class Inner(offset: Int) {
      def total: Int = base + offset
    }
  }

  final class Node(var neighbours: List[Node]) extends Serializable

  /** Each call gives new instances. */
  def withShapes: Seq[Any] = Seq[Any](
    None,
    Nil,
    (),
    Low,
    Marker,
    Colour.Green,
    Symbol("name"),
    (1, 2),
    (1L, 2.5),
    ('a', true),
    Tuple1(1),
    (1, "a", 2.0),
    Some(1),
    Left("a"),
    Right(Some(2L)),
    List(1, 2),
    List[Any](1, "a", None, null),
    Vector.empty[Int],
    Vector.range(0, 2000),
    Array(1, 2).toSeq,
    Array(Leaf(1), Leaf(2)).toSeq,
    mutable.ArrayBuffer("a"),
    mutable.ListBuffer(1, 2),
    1 to 10 by 3,
    Map.empty[Int, Int],
    Map("b" -> 1, "a" -> 2),
    immutable.HashMap("b" -> 1, "a" -> 2),
    (1 to 100).map(i => i.toString -> List(i)).toMap,
    Set(3, 1, 2),
    (1 to 100).toSet,
    mutable.Map(1 -> "a", 17 -> "b"),
    mutable.Set("a", "b"),
    BigInt(-7),
    BigInt(2).pow(100),
    BigDecimal("1.50"),
    BigDecimal("123456789012345678901234567890.1", new MathContext(40)),
    new Metres(3),
    Cached(2),
    Customer(1, Some("a@example.org"), List("x"), High, new Metres(2))
  )

  def withoutShapes: Seq[Any] = Seq[Any](
    1L to 5L,
    immutable.TreeMap(1 -> "a", 2 -> "b")(Ordering.Int.reverse),
    immutable.Queue(1, 2),
    immutable.BitSet(1, 70),
    immutable.ListMap(2 -> Low, 1 -> High),
    mutable.LinkedHashMap[Int, Any](2 -> Marker, 1 -> Colour.Red),
    Fork(Fork(Leaf(1), Leaf(2)), Leaf(3)),
    Box(List(LocalDate.of(2020, 2, 29)))
  )

  def random(source: Random, depth: Int): Any = {
    def part(): Any = random(source, depth - 1)
    def parts(): List[Any] = List.fill(source.nextInt(7))(part())
    source.nextInt(if (depth == 0) 5 else 16) match {
      case 0 => source.nextInt(5)
      case 1 => source.nextLong() >> source.nextInt(64)
      case 2 => source.nextString(source.nextInt(3))
      case 3 => Seq[Any](null, None, Nil, (), Low, Marker, Colour.Red, (1, 2))(source.nextInt(8))
      case 4 => Leaf(source.nextInt())
      case 5 => Some(part())
      case 6 => (part(), part())
      case 7 => parts()
      case 8 => parts().toVector
      case 9 => parts().toSet
      case 10 => parts().zipWithIndex.map(_.swap).toMap
      case 11 => parts().toBuffer
      case 12 => Box(part())
      case 13 => if (source.nextBoolean()) Left(part()) else Right(part())
      case 14 => Some(part()).map(shared => (shared, shared, shared))
      case _ => Some(withShapes ++ withoutShapes).map(all => all(source.nextInt(all.size)))
    }
  }
}
