package org.apache.spark.util.collection

import dev.quickmatch.base.Internal

import scala.reflect.ClassTag

/** A set that only grows, and that tells each key's position, so that a caller can keep values in an array beside it. */
@Internal
@SerialVersionUID(1L)
class OpenHashSet[@specialized(Long, Int) T: ClassTag](initialCapacity: Int) extends Serializable {
  import OpenHashSet._

  def this() = this(64)

  // A specialised subclass cannot reach private fields.
  protected var used: BitSet = new BitSet(capacityFor(initialCapacity))
  protected var count: Int = 0
  protected var keys: Array[T] = _
  keys = new Array[T](capacityFor(initialCapacity))

  def size: Int = count

  def capacity: Int = keys.length

  def getBitSet: BitSet = used

  def getValue(pos: Int): T = keys(pos)

  /** The first position in use that is at least `fromPos`, or -1. */
  def nextPos(fromPos: Int): Int = used.nextSetBit(fromPos)

  def iterator: Iterator[T] = used.iterator.map(getValue)

  def contains(k: T): Boolean = getPos(k) >= 0

  /** -1 if it is absent. */
  def getPos(k: T): Int = {
    val pos = probe(k)
    if (used.get(pos)) pos else -1
  }

  def add(k: T): Unit = {
    addWithoutResize(k)
    rehashIfNeeded(k, IgnoreCapacity, IgnoreMove)
  }

  /** The key's position, with `NONEXISTENCE_MASK` if it is new. Call `rehashIfNeeded` before the next. */
  def addWithoutResize(k: T): Int = {
    val pos = probe(k)
    if (used.get(pos)) pos
    else {
      keys(pos) = k
      used.set(pos)
      count += 1
      pos | NONEXISTENCE_MASK
    }
  }

  /** Tells of the new capacity, and then of each key's old and new position. The key only chooses the specialised form. */
  def rehashIfNeeded(k: T, allocateFunc: Int => Unit, moveFunc: (Int, Int) => Unit): Unit =
    if (count > keys.length * MostLoad) {
      require(
        keys.length < MostCapacity,
        s"A hash set of GraphX or MLlib cannot hold over $count keys. Use more partitions.")
      val oldKeys = keys
      val oldUsed = used
      keys = new Array[T](oldKeys.length * 2)
      used = new BitSet(keys.length)
      allocateFunc(keys.length)
      var from = oldUsed.nextSetBit(0)
      while (from >= 0) {
        val to = probe(oldKeys(from))
        keys(to) = oldKeys(from)
        used.set(to)
        moveFunc(from, to)
        from = oldUsed.nextSetBit(from + 1)
      }
    }

  /** Where the key is, or else where it belongs. GraphX keeps its vertex ids in the class that is not specialised. */
  protected def probe(k: T): Int = (keys: AnyRef) match {
    case longs: Array[Long] => probeLongs(used, longs, k.asInstanceOf[Long])
    case _ => probeAny(used, keys.length, k.##)(keys(_) == k)
  }
}

@Internal
object OpenHashSet {
  val NONEXISTENCE_MASK: Int = Int.MinValue
  val POSITION_MASK: Int = Int.MaxValue

  private[collection] final val MostLoad = 0.7
  private[collection] final val MostCapacity = 1 << 30
  private[collection] val IgnoreCapacity: Int => Unit = _ => ()
  private[collection] val IgnoreMove: (Int, Int) => Unit = (_, _) => ()

  private[collection] def capacityFor(wanted: Int): Int = Integer.highestOneBit(wanted.max(4).min(MostCapacity) - 1) * 2

  private[collection] def probeLongs(used: BitSet, keys: Array[Long], key: Long): Int =
    probeAny(used, keys.length, java.lang.Long.hashCode(key))(keys(_) == key)

  /** Growing steps keep a set that is filled in another's order from clustering. */
  private[collection] def probeAny(used: BitSet, capacity: Int, hash: Int)(holdsKey: Int => Boolean): Int = {
    var pos = ((hash * 0x9e3779b97f4a7c15L) >>> 32).toInt & (capacity - 1)
    var step = 1
    while (used.get(pos) && !holdsKey(pos)) {
      pos = (pos + step) & (capacity - 1)
      step += 1
    }
    pos
  }
}

/** A map that only grows. An absent key gives null, or zero. */
@Internal
@SerialVersionUID(1L)
class OpenHashMap[K: ClassTag, @specialized(Long, Int, Double) V: ClassTag](initialCapacity: Int) extends Serializable {
  protected val entries: java.util.HashMap[K, Any] = new java.util.HashMap(initialCapacity)

  def apply(k: K): V = entries.get(k).asInstanceOf[V]

  def update(k: K, v: V): Unit = entries.put(k, v)
}
