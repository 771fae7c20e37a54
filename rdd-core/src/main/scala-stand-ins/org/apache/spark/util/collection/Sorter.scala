package org.apache.spark.util.collection

import dev.quickmatch.base.Internal

import java.util.Comparator

/** How to read and move the elements of a buffer, which may be several arrays side by side. */
@Internal
abstract class SortDataFormat[K, Buffer] {

  /** An object that `getKey` may fill. */
  def newKey(): K = null.asInstanceOf[K]

  protected def getKey(data: Buffer, pos: Int): K

  def getKey(data: Buffer, pos: Int, reuse: K): K = getKey(data, pos)

  def swap(data: Buffer, pos0: Int, pos1: Int): Unit

  def copyElement(src: Buffer, srcPos: Int, dst: Buffer, dstPos: Int): Unit

  def copyRange(src: Buffer, srcPos: Int, dst: Buffer, dstPos: Int, length: Int): Unit

  def allocate(length: Int): Buffer
}

/** A stable merge sort. */
@Internal
class Sorter[K, Buffer](format: SortDataFormat[K, Buffer]) {
  def sort(a: Buffer, lo: Int, hi: Int, c: Comparator[_ >: K]): Unit = {
    val spare = format.allocate((hi - lo + 1) / 2)
    val (first, second) = (format.newKey(), format.newKey())
    def inOrder(left: Buffer, at: Int, right: Int) =
      c.compare(format.getKey(left, at, first), format.getKey(a, right, second)) <= 0

    def merge(from: Int, middle: Int, until: Int): Unit = {
      val length = middle - from
      format.copyRange(a, from, spare, 0, length)
      var left = 0
      var right = middle
      while (left < length && right < until) {
        val target = from + left + right - middle
        if (inOrder(spare, left, right)) {
          format.copyElement(spare, left, a, target)
          left += 1
        } else {
          format.copyElement(a, right, a, target)
          right += 1
        }
      }
      format.copyRange(spare, left, a, from + left + right - middle, length - left)
    }

    def sortRange(from: Int, until: Int): Unit = if (until - from > 1) {
      val middle = (from + until) >>> 1
      sortRange(from, middle)
      sortRange(middle, until)
      if (!inOrder(a, middle - 1, middle)) merge(from, middle, until)
    }

    sortRange(lo, hi)
  }
}
