package dev.quickmatch.shuffle

import java.util.Collections

import scala.util.Random

import dev.quickmatch.codec.{ChunkWriter, Codecs}
import dev.quickmatch.config.Settings
import org.junit.jupiter.api.Assertions.{assertEquals, assertNotNull, assertNull}
import org.junit.jupiter.api.Test

class ScalaOrderingTest {
  private val codecs = new Codecs(getClass.getClassLoader, new Settings(Collections.emptyMap[String, String]))
  private val source = new Random(1)

  private def oneOf[T](values: T*): T = values(source.nextInt(values.size))
  private def long(): Long = oneOf(0L, -1L, 255L, 256L, -256L, -257L, source.nextLong() >> source.nextInt(64))
  private def int(): Int = oneOf(Int.MinValue, Int.MaxValue, long().toInt)
  private def double(): Double =
    oneOf(Double.NaN, -0.0, 0.0, Double.NegativeInfinity, Double.MinPositiveValue, source.nextGaussian())
  private def string(): String =
    oneOf("", "abcdef", "abcdefg", "a" * 50) +
      Seq.fill(source.nextInt(3))(oneOf(0, 1, 2, 97, 254, 255, 256, 0xd800).toChar).mkString

  /** The sort is stable, so the positions of the records say all. */
  private def assertSortsAsItsOrdering[K](keys: Seq[K], ordering: Ordering[K]): Unit =
    for (ascending <- Seq(true, false)) {
      val order = new KeyOrder(ordering, ascending)
      val buffer = new SortBuffer(order, true, 1 << 14)
      val writer = codecs.newEncoder().newWriter(ChunkWriter.CHUNK_BYTES, chunk => buffer.add(codecs.open(chunk)))
      keys.zipWithIndex.foreach(writer.write(_))
      writer.flush()
      val sorted = buffer.sorted()
      assertEquals(
        keys.zipWithIndex.sortWith((a, b) => order.compare(a._1, b._1) < 0).map(_._2),
        keys.map(_ => sorted.next().asInstanceOf[(K, Int)]._2)
      )
    }

  private def check[K](key: => K)(implicit ordering: Ordering[K]): Unit =
    for (either <- Seq(ordering, ordering.reverse)) {
      assertNotNull(ScalaOrdering.of(either, 0), either.getClass.getName)
      assertSortsAsItsOrdering(Vector.fill(3000)(key), either)
    }

  @Test def scalarsSortByPrefixAsByTheirOrdering(): Unit = {
    check(int())
    check(long())
    check(double())
    check(string())
    check(double().toFloat)
    check(int().toShort)
    check(int().toByte)
    check(int().toChar)
    check(source.nextBoolean())
  }

  @Test def tuplesAndOptionsSortByPrefixAsByTheirOrdering(): Unit = {
    check((int(), int()))
    check((double(), long()))
    check((string(), int()))
    check((oneOf("a", "b"), string(), double(), long()))
    check((oneOf(None, Some(string())), (source.nextBoolean(), int())))
    check((string(), double(), int()))(
      Ordering.Tuple3(Ordering.String.reverse, implicitly[Ordering[Double]].reverse, Ordering.Int)
    )
  }

  @Test def anyOtherOrderingIsAskedItself(): Unit = {
    val byLength = Ordering.by[String, Int](_.length)
    val subclass = new Ordering.IntOrdering { override def compare(a: Int, b: Int): Int = (a % 7).compare(b % 7) }
    Seq(byLength, byLength.reverse, subclass, Ordering.Tuple2(Ordering.Int, byLength))
      .foreach(ordering => assertNull(ScalaOrdering.of(ordering, 0)))
    assertSortsAsItsOrdering(Vector.fill(500)((oneOf(1, 2), string())), Ordering.Tuple2(Ordering.Int, byLength))
  }

  /** Scala unboxes null to zero. */
  @Test def aKeyOfAnotherClassEndsThePrefixes(): Unit = {
    val boxed = Ordering.Int.asInstanceOf[Ordering[Any]]
    val keys = Vector.fill[Any](500)(int()) :+ null
    assertSortsAsItsOrdering(keys, boxed)
    assertSortsAsItsOrdering(keys.map(key => ("a long first part", key)), Ordering.Tuple2(Ordering.String, boxed))
  }
}
