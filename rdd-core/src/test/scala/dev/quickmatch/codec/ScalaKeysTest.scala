package dev.quickmatch.codec

import java.time.DayOfWeek

import scala.collection.mutable

import dev.quickmatch.codec.ScalaKeysTest._
import dev.quickmatch.codec.ScalaRecords._
import dev.quickmatch.codec.key.KeyEquality
import org.junit.jupiter.api.Assertions.{assertEquals, assertFalse, assertTrue}
import org.junit.jupiter.api.Test

object ScalaKeysTest {
  final case class Digest(kind: String, bytes: Array[Byte])

  case class Open(bytes: Array[Byte], private val day: DayOfWeek)

  final case class ByName(name: String, bytes: Array[Byte]) {
    override def equals(other: Any): Boolean = other.isInstanceOf[ByName] && other.asInstanceOf[ByName].name == name
    override def hashCode: Int = name.hashCode
  }

  // format: off
  final case class OnOneLine(bytes: Array[Byte]) { override def equals(other: Any): Boolean = true; override def hashCode: Int = 7 }
  // format: on

  trait Identified {
    def id: Int
    override def equals(other: Any): Boolean = other.isInstanceOf[Identified] && other.hashCode == id
    override def hashCode: Int = id
  }

  final case class ByTrait(id: Int, bytes: Array[Byte]) extends Identified
}

class ScalaKeysTest {
  private def assertSameKey(a: Any, b: Any): Unit = {
    assertTrue(KeyEquality.equal(a, b) && KeyEquality.equal(b, a), s"$a and $b")
    assertEquals(KeyEquality.hash(a), KeyEquality.hash(b), s"$a and $b")
  }

  @Test def anOrdinaryKeyKeepsItsOwnHash(): Unit =
    for (key <- (withShapes ++ withoutShapes).filterNot(_ == Marker))
      assertEquals(key.hashCode, KeyEquality.hash(key), key.getClass.getName)

  @Test def keysThatScalaCallsEqualAreOneKey(): Unit = {
    assertSameKey((1, 2), new Tuple2[Any, Any](1, 2))
    assertSameKey((1, 2), (1L, 2.0))
    assertSameKey(List(1, 2), 1 to 2)
    assertSameKey(List(DayOfWeek.MONDAY), mutable.ArrayBuffer(DayOfWeek.MONDAY))
  }

  @Test def arraysGoByContentWhereverTheyAre(): Unit = {
    val wrappers = Seq[Array[Byte] => Any](
      Digest("md5", _),
      Open(_, DayOfWeek.MONDAY),
      Some(_),
      Left(_),
      List(_),
      bytes => Box(Vector((1, Some(bytes), 2)))
    )
    for (wrap <- wrappers) {
      assertSameKey(wrap(Array(1, 2)), wrap(Array(1, 2)))
      assertFalse(KeyEquality.equal(wrap(Array(1, 2)), wrap(Array(1, 3))))
    }
    assertFalse(KeyEquality.equal(Left(Array(1)), Right(Array(1))))
  }

  @Test def enumsAndObjectsHashByName(): Unit = {
    assertEquals(31 + "MONDAY".hashCode, KeyEquality.hash(Some(DayOfWeek.MONDAY)))
    assertEquals(31 + Marker.getClass.getName.hashCode, KeyEquality.hash(Box(Marker)))
  }

  @Test def aCaseClassWithItsOwnEqualsDecidesForItself(): Unit =
    for (wrap <- Seq[Array[Byte] => Any](ByName("a", _), OnOneLine(_), ByTrait(1, _)))
      assertSameKey(wrap(Array(1)), wrap(Array(2)))
}
