package org.apache.spark.scheduler

import dev.quickmatch.config.Keys
import org.apache.spark.ScalaVersion._
import org.apache.spark.SparkConf
import org.apache.spark.SparkContext
import org.apache.spark.SparkException
import org.apache.spark.internal.Logging

import java.lang.reflect.InvocationTargetException
import scala.collection.mutable

/** A context's listeners. Each hears of the events that come after it was added. Those of the settings hear of all. */
private[spark] final class ListenerBus(sc: SparkContext) extends Logging {

  /** Only for the feed's thread, as is the next. */
  private[this] val listeners = mutable.ArrayBuffer.empty[SparkListenerInterface]
  private[this] val failures = mutable.Set.empty[String]

  listeners ++= sc.driver.settings.get(Keys.EXTRA_LISTENERS).asScala.map(make)

  private[this] val feed = sc.driver.history.subscribe(new ListenerEvents(sc.applicationAttemptId, tell))

  def add(listener: SparkListenerInterface): Unit = feed.post(() => listeners += listener)

  def remove(listener: SparkListenerInterface): Unit = feed.post(() => listeners -= listener)

  private def tell(call: SparkListenerInterface => Unit): Unit = listeners.foreach { listener =>
    try call(listener)
    catch {
      case failure: Throwable =>
        val what = s"The listener ${listener.getClass.getName} threw ${failure.getClass.getName}"
        if (failures.add(what)) logError(s"$what. It goes on hearing events, and this is not reported again.", failure)
    }
  }

  private def make(name: String): SparkListenerInterface = {
    def refusal(why: String, cause: Throwable) =
      new SparkException(s"The class $name, named in ${Keys.EXTRA_LISTENERS.key}, $why", cause)
    try {
      val kind = Class.forName(name, true, sc.driver.rdds.codecs.loader).asSubclass(classOf[SparkListenerInterface])
      if (kind.getConstructors.exists(_.getParameterTypes.toList == List(classOf[SparkConf]))) {
        kind.getConstructor(classOf[SparkConf]).newInstance(sc.getConf)
      } else kind.getConstructor().newInstance()
    } catch {
      case e: ClassNotFoundException => throw refusal("is missing. Check the name, and ship its jar with --jars.", e)
      case e: ClassCastException => throw refusal("must extend SparkListener.", e)
      case e: InvocationTargetException => throw refusal(s"could not be made: ${e.getCause}", e.getCause)
      case e: ReflectiveOperationException =>
        throw refusal("needs a public constructor that takes a SparkConf or nothing.", e)
    }
  }
}
