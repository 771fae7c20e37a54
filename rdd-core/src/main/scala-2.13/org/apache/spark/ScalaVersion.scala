package org.apache.spark

import scala.collection.convert.AsJavaExtensions
import scala.collection.convert.AsScalaExtensions

/** What the API must write differently for each version of Scala. This one is for 2.13. */
private[spark] object ScalaVersion extends AsJavaExtensions with AsScalaExtensions {
  type Once[+A] = IterableOnce[A]
  type Growable[-A] = scala.collection.mutable.Growable[A]

  private[spark] trait GrowsByOne[A] extends Iterable[A] with Growable[A] {
    override def knownSize: Int = -1
  }

}
