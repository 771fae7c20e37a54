package differential.scalaapi.random

import differential.scalaapi.Kind
import differential.scalaapi.Show

/** What a random program does to records. Nothing here depends on the order in which values meet. */
private final class Functions[K, V](keys: Kind[K], values: Kind[V], keyCount: Int) extends Serializable {
  def number(value: Any): Int = (Show.record(value).hashCode & Int.MaxValue) % 9973

  def key(n: Int): K = keys.make(n % keyCount)

  def value(n: Int): V = values.make(n % 9973)

  /** As specialised as the compiler makes it where it knows the types. */
  def pair(n: Int): (K, V) = ((key(n), value(n)) match {
    case (k: Int, v: Int) => (k, v)
    case (k: Long, v: Long) => (k, v)
    case (k: Double, v: Double) => (k, v)
    case (k: Char, v: Char) => (k, v)
    case other => other
  }).asInstanceOf[(K, V)]

  def larger(a: V, b: V): V = if (Show.record(a) >= Show.record(b)) a else b

  def total(group: Iterable[Any]): Int = group.foldLeft(0)((sum, element) => (sum + number(element)) % 9973)

  def digest(records: Iterator[Any], inOrder: Boolean): Long =
    records.foldLeft(0L)((sum, record) => sum * (if (inOrder) 31 else 1) + Show.record(record).hashCode + 1)
}
