package org.apache.spark.util.collection

import dev.quickmatch.base.Internal

/** A set of the numbers below a fixed bound. */
@Internal
@SerialVersionUID(1L)
class BitSet(numBits: Int) extends Serializable {
  private val words = new Array[Long]((numBits + 63) >>> 6)

  def capacity: Int = words.length * 64

  def get(index: Int): Boolean = (words(index >> 6) & (1L << index)) != 0

  def set(index: Int): Unit = words(index >> 6) |= 1L << index

  def unset(index: Int): Unit = words(index >> 6) &= ~(1L << index)

  def cardinality(): Int = java.util.Arrays.stream(words).map(java.lang.Long.bitCount(_).toLong).sum.toInt

  def &(other: BitSet): BitSet = combined(other, capacity.max(other.capacity))(_ & _)

  def andNot(other: BitSet): BitSet = combined(other, capacity)(_ & ~_)

  /** The least member that is at least `fromIndex`, or -1. */
  def nextSetBit(fromIndex: Int): Int = {
    var place = fromIndex >> 6
    var word = if (place < words.length) words(place) & (-1L << fromIndex) else 0L
    while (word == 0 && place + 1 < words.length) {
      place += 1
      word = words(place)
    }
    if (word == 0) -1 else (place << 6) + java.lang.Long.numberOfTrailingZeros(word)
  }

  def iterator: Iterator[Int] = new scala.collection.AbstractIterator[Int] {
    private[this] var member = nextSetBit(0)

    override def hasNext: Boolean = member >= 0

    override def next(): Int = {
      val current = member
      member = nextSetBit(current + 1)
      current
    }
  }

  private def combined(other: BitSet, bits: Int)(op: (Long, Long) => Long): BitSet = {
    def word(all: Array[Long], place: Int) = if (place < all.length) all(place) else 0L
    val result = new BitSet(bits)
    java.util.Arrays.setAll(result.words, (place: Int) => op(word(words, place), word(other.words, place)))
    result
  }
}
