package org.apache.spark.sql

import org.apache.spark.ScalaVersion._
import org.apache.spark.SparkConf
import org.apache.spark.SparkContext

import java.io.Closeable
import scala.collection.mutable

/** A way to a context and to text files. Nothing else of Spark SQL is here. */
class SparkSession private (@transient val sparkContext: SparkContext) extends Serializable with Closeable {

  /** Starts as a copy of the context's settings. Changing it changes nothing else. */
  @transient val conf: RuntimeConfig = new RuntimeConfig(sparkContext.getConf)

  def version: String = sparkContext.version

  def read: DataFrameReader = new DataFrameReader(sparkContext)

  def newSession(): SparkSession = new SparkSession(sparkContext)

  /** Empty. Programs import it out of habit. */
  object implicits extends Serializable

  /** Stops the context. */
  def stop(): Unit = sparkContext.stop()

  override def close(): Unit = stop()
}

object SparkSession {
  private val ofThread = new InheritableThreadLocal[SparkSession]
  @volatile private var default: SparkSession = _

  class Builder {
    private[this] val options = mutable.LinkedHashMap.empty[String, String]
    private[this] var context: Option[SparkContext] = None

    def appName(name: String): Builder = config("spark.app.name", name)

    def master(master: String): Builder = config("spark.master", master)

    /** Only noted, since there are no tables. */
    def enableHiveSupport(): Builder = config("spark.sql.catalogImplementation", "hive")

    def config(key: String, value: String): Builder = synchronized {
      options(key) = value
      this
    }

    def config(key: String, value: Long): Builder = config(key, value.toString)

    def config(key: String, value: Double): Builder = config(key, value.toString)

    def config(key: String, value: Boolean): Builder = config(key, value.toString)

    def config(map: Map[String, Any]): Builder = {
      map.foreach { case (key, value) => config(key, value.toString) }
      this
    }

    def config(map: java.util.Map[String, Any]): Builder = config(map.asScala.toMap)

    def config(conf: SparkConf): Builder = config(conf.getAll.toMap[String, Any])

    def sparkContext(sparkContext: SparkContext): Builder = synchronized {
      context = Option(sparkContext)
      this
    }

    /** The running session, whose `conf` then takes the options, or else a new one on the running or a new context. */
    def getOrCreate(): SparkSession = SparkSession.synchronized {
      val session = getActiveSession.orElse(getDefaultSession).getOrElse(create())
      options.foreach { case (key, value) => session.conf.set(key, value) }
      session
    }

    def create(): SparkSession = SparkSession.synchronized {
      val conf = new SparkConf().setAll(options).setIfMissing("spark.app.name", java.util.UUID.randomUUID().toString)
      val session = new SparkSession(context.getOrElse(SparkContext.getOrCreate(conf)))
      options.foreach { case (key, value) => session.conf.set(key, value) }
      if (getDefaultSession.isEmpty) setDefaultSession(session)
      if (getActiveSession.isEmpty) setActiveSession(session)
      session
    }
  }

  def builder(): Builder = new Builder

  /** This thread's session, or else the default one. */
  def active: SparkSession = getActiveSession
    .orElse(getDefaultSession)
    .getOrElse(throw new IllegalStateException("There is no session. Call SparkSession.builder().getOrCreate() first."))

  def getActiveSession: Option[SparkSession] = running(ofThread.get)

  def getDefaultSession: Option[SparkSession] = running(default)

  def setActiveSession(session: SparkSession): Unit = ofThread.set(session)

  def setDefaultSession(session: SparkSession): Unit = default = session

  def clearActiveSession(): Unit = ofThread.remove()

  def clearDefaultSession(): Unit = default = null

  private def running(session: SparkSession) = Option(session).filterNot(_.sparkContext.isStopped)
}

/** A session's settings. */
class RuntimeConfig private[sql] (settings: SparkConf) {
  def set(key: String, value: String): Unit = settings.set(key, value)

  def set(key: String, value: Boolean): Unit = set(key, value.toString)

  def set(key: String, value: Long): Unit = set(key, value.toString)

  @throws[NoSuchElementException]
  def get(key: String): String = settings.get(key)

  def get(key: String, default: String): String = settings.get(key, default)

  def getOption(key: String): Option[String] = settings.getOption(key)

  def getAll: Map[String, String] = settings.getAll.toMap

  def unset(key: String): Unit = settings.remove(key)
}
