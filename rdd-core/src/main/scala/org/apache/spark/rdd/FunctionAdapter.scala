package org.apache.spark.rdd

import dev.quickmatch.base.Internal
import org.apache.spark.ScalaVersion._
import org.apache.spark.api.java.function.FlatMapFunction
import org.apache.spark.api.java.function.VoidFunction
import org.apache.spark.api.java.function.{Function => JavaFunction}
import org.apache.spark.api.java.function.{Function2 => JavaFunction2}

import java.lang.invoke.MethodHandles
import java.lang.reflect.Constructor
import java.util.{Iterator => JavaIterator}

/**
 * A Scala function under the Java interface that the engine calls for each record.
 *
 * The JIT keeps one profile for each call in a class, so one shared adapter would inline no function. Each class of
 * function therefore gets a copy of its adapter's class, as each chain gets copies of the engine's operators. A copy is
 * a hidden class defined from the template's bytes, so a template has no lambda, and no signature that names it.
 */
@SerialVersionUID(1L)
private sealed abstract class FunctionAdapter(template: Class[_], function: AnyRef) extends Serializable {

  /** A hidden class has no name that another JVM could load. */
  protected final def writeReplace(): AnyRef = new FunctionAdapter.Shipped(template, function)
}

@Internal
private[spark] object FunctionAdapter {
  type Unary = JavaFunction[AnyRef, AnyRef]
  type Binary = JavaFunction2[AnyRef, AnyRef, AnyRef]

  private val copies = new ClassValue[ClassValue[Constructor[_]]] {
    override def computeValue(template: Class[_]): ClassValue[Constructor[_]] = new Copies(template)
  }

  def unary(f: Nothing => Any): Unary = adapt(classOf[UnaryAdapter], f)

  def predicate(f: Nothing => Boolean): JavaFunction[AnyRef, java.lang.Boolean] = adapt(classOf[UnaryAdapter], f)

  /** Pairs each record with its key. */
  def keying(f: Nothing => Any): Unary = adapt(classOf[KeyingAdapter], f)

  def binary(f: (Nothing, Nothing) => Any): Binary = adapt(classOf[BinaryAdapter], f)

  def effect(f: Nothing => Any): VoidFunction[AnyRef] = adapt(classOf[EffectAdapter], f)

  def expanding(f: Nothing => Once[Any]): FlatMapFunction[AnyRef, AnyRef] = adapt(classOf[ExpandingAdapter], f)

  private def adapt[A](template: Class[_], function: AnyRef): A = {
    java.util.Objects.requireNonNull(function, "The function is null")
    copies.get(template).get(function.getClass).newInstance(template, function).asInstanceOf[A]
  }

  private final class Copies(template: Class[_]) extends ClassValue[Constructor[_]] {
    private val bytes = {
      val in = template.getResourceAsStream(template.getSimpleName + ".class")
      try in.readAllBytes()
      finally in.close()
    }

    override def computeValue(function: Class[_]): Constructor[_] =
      MethodHandles.lookup().defineHiddenClass(bytes, true).lookupClass().getConstructors.minBy(_.getParameterCount)
  }

  @SerialVersionUID(1L)
  private[rdd] final class Shipped(template: Class[_], function: AnyRef) extends Serializable {
    private def readResolve(): AnyRef = adapt[AnyRef](template, function)
  }
}

private final class UnaryAdapter(template: Class[_], f: AnyRef => AnyRef)
    extends FunctionAdapter(template, f)
    with JavaFunction[AnyRef, AnyRef] {
  override def call(record: AnyRef): AnyRef = f(record)
}

private final class KeyingAdapter(template: Class[_], f: AnyRef => AnyRef)
    extends FunctionAdapter(template, f)
    with JavaFunction[AnyRef, AnyRef] {
  override def call(record: AnyRef): AnyRef = (f(record), record)
}

private final class BinaryAdapter(template: Class[_], f: (AnyRef, AnyRef) => AnyRef)
    extends FunctionAdapter(template, f)
    with JavaFunction2[AnyRef, AnyRef, AnyRef] {
  override def call(first: AnyRef, second: AnyRef): AnyRef = f(first, second)
}

private final class EffectAdapter(template: Class[_], f: AnyRef => Any)
    extends FunctionAdapter(template, f)
    with VoidFunction[AnyRef] {
  override def call(record: AnyRef): Unit = f(record)
}

/** An instance with `items` is the iterator over one result of the function, so that its calls are in the copy too. */
private final class ExpandingAdapter(template: Class[_], f: AnyRef => Once[AnyRef], items: Iterator[AnyRef])
    extends FunctionAdapter(template, f)
    with FlatMapFunction[AnyRef, AnyRef]
    with JavaIterator[AnyRef] {
  def this(template: Class[_], f: AnyRef => Once[AnyRef]) = this(template, f, null)

  override def call(record: AnyRef): JavaIterator[AnyRef] = new ExpandingAdapter(null, null, f(record).iterator)

  override def hasNext: Boolean = items.hasNext

  override def next(): AnyRef = items.next()
}
