package dev.quickmatch.shuffle

import scala.collection.mutable

import dev.quickmatch.codec.ScalaRecords.{Box, Colour, Low}
import dev.quickmatch.memory.{QuickSizeEstimate, RecordSizer}
import org.junit.jupiter.api.Assertions.{assertEquals, assertTrue}
import org.junit.jupiter.api.Test

class ScalaSizesTest {
  @Test def aSingletonWeighsNothing(): Unit =
    for (shared <- Seq[Any](None, Low, Colour.Red))
      assertEquals(new RecordSizer().weigh(Box(null)), new RecordSizer().weigh(Box(shared)))

  @Test def aLongListIsWeighedWithoutAStack(): Unit = {
    val bytes = new RecordSizer().weigh(List.range(1000, 101000))
    assertTrue(bytes > 3000000 && bytes < 6000000, bytes.toString)
  }

  /** A sample of a table's values would miss the one key that takes all records. */
  @Test def theGrowthOfOneCombinedValueIsNoticed(): Unit = {
    def grownBytes[C](zero: C)(add: (C, Int) => C): Long = {
      val growth = new CombinerGrowth
      (1 to 5000).foldLeft(zero) { (combined, value) =>
        val before = new QuickSizeEstimate(combined, null)
        val grown = add(combined, value)
        growth.note(before, new QuickSizeEstimate(grown, before), 16, 1)
        grown
      }
      growth.bytes(1)
    }
    val estimates = Seq(
      grownBytes(List.empty[Int])((list, value) => value :: list),
      grownBytes((0, List.empty[Int]))((both, value) => (both._1 + 1, value :: both._2)),
      grownBytes(Vector.empty[Int])(_ :+ _),
      grownBytes(Set.empty[Int])(_ + _),
      grownBytes(mutable.ListBuffer.empty[Int])(_ += _),
      grownBytes(mutable.Map.empty[Int, Int])((map, value) => map += value -> value)
    )
    assertTrue(estimates.forall(bytes => bytes > 150000 && bytes < 300000), estimates.toString)
    assertTrue(grownBytes(List.empty[Int])((list, value) => (value :: list).take(300)) < 20000)
  }
}
