package org.apache.spark

import scala.collection.convert.DecorateAsJava
import scala.collection.convert.DecorateAsScala

/** What the API must write differently for each version of Scala. This one is for 2.12. */
private[spark] object ScalaVersion extends DecorateAsJava with DecorateAsScala {
  type Once[+A] = TraversableOnce[A]
  type Growable[-A] = scala.collection.generic.Growable[A]

  private[spark] trait GrowsByOne[A] extends Iterable[A] with Growable[A] {
    def addOne(item: A): this.type

    override def +=(item: A): this.type = addOne(item)
  }

  /** Scala 2.13 has this method. */
  implicit final class OnceHasIterator[A](private val items: Once[A]) extends AnyVal {
    def iterator: Iterator[A] = items.toIterator
  }
}
