package dev.quickmatch.api

import org.apache.spark.util.BoundedPriorityQueue
import org.apache.spark.util.collection._
import org.junit.jupiter.api.Assertions._
import org.junit.jupiter.api.Test

import scala.util.Random

/** The collections that GraphX and MLlib link against agree with Scala's own, on seeded random input. */
class StandInsTest {
  private def forRandomNumbers(check: Vector[Int] => Unit): Unit = for (seed <- 0 until 200) {
    val random = new Random(seed)
    check(Vector.fill(random.nextInt(300))(random.nextInt(200)))
  }

  @Test def aBitSetIsASet(): Unit = forRandomNumbers { numbers =>
    val (first, second) = numbers.splitAt(numbers.size / 2)
    val (a, b) = (new BitSet(200), new BitSet(300))
    first.foreach(a.set)
    second.foreach(b.set)
    a.unset(7)
    val expected = first.toSet - 7

    assertEquals(expected.size, a.cardinality())
    assertEquals(expected.intersect(second.toSet).toList.sorted, (a & b).iterator.toList)
    assertEquals(expected.diff(second.toSet).toList.sorted, a.andNot(b).iterator.toList)
  }

  @Test def aHashSetTellsWhereEachKeyMoves(): Unit = forRandomNumbers { numbers =>
    val set = new OpenHashSet[Long](1)
    var counts = new Array[Int](set.capacity)
    var old = counts
    for (key <- numbers.map(_.toLong << 31)) {
      counts(set.addWithoutResize(key) & OpenHashSet.POSITION_MASK) += 1
      set.rehashIfNeeded(key, size => { old = counts; counts = new Array(size) }, (from, to) => counts(to) = old(from))
    }

    val expected = numbers.groupBy(_.toLong << 31).map { case (key, all) => (key, all.size) }
    assertEquals(expected, set.iterator.map(key => (key, counts(set.getPos(key)))).toMap)
    assertEquals((expected.size, -1), (set.size, set.getPos(-5)))
  }

  @Test def theSorterIsStableAndKeepsToItsRange(): Unit = forRandomNumbers { numbers =>
    val format = new SortDataFormat[Int, Array[Int]] {
      override def getKey(data: Array[Int], pos: Int): Int = data(pos) / 10
      override def swap(data: Array[Int], pos0: Int, pos1: Int): Unit = fail("A merge sort does not swap")
      override def copyElement(src: Array[Int], from: Int, dst: Array[Int], to: Int): Unit = dst(to) = src(from)
      override def copyRange(src: Array[Int], from: Int, dst: Array[Int], to: Int, length: Int): Unit =
        System.arraycopy(src, from, dst, to, length)
      override def allocate(length: Int): Array[Int] = new Array(length)
    }
    val all = (999 +: numbers :+ -99).toArray
    new Sorter(format).sort(all, 1, all.length - 1, Ordering.Int)

    assertEquals(999 +: numbers.sortBy(_ / 10) :+ -99, all.toVector)
  }

  @Test def aVectorGrowsAndAQueueKeepsTheGreatest(): Unit = forRandomNumbers { numbers =>
    val vector = new PrimitiveVector[Int](0)
    numbers.foreach(vector += _)

    assertEquals(numbers, vector.trim().array.toVector)
    assertEquals(numbers.sorted.takeRight(5), (new BoundedPriorityQueue[Int](5) ++= numbers).toVector.sorted)
  }
}
