package org.apache.spark

import dev.quickmatch.base.Internal
import dev.quickmatch.config.KeyAliases
import dev.quickmatch.config.Keys
import dev.quickmatch.config.SerialKeys
import dev.quickmatch.config.Settings
import dev.quickmatch.config.Values
import org.apache.avro.Schema
import org.apache.avro.SchemaNormalization
import org.apache.spark.ScalaVersion._
import org.apache.spark.internal.Logging
import org.apache.spark.serializer.KryoSerializer

import java.util.Objects.requireNonNull
import java.util.concurrent.ConcurrentHashMap
import java.util.{Map => JavaMap}

/**
 * An application's settings. A context copies them when it starts, so later changes do not reach it.
 *
 * @param loadDefaults whether to start from the settings of `spark-submit`, which arrive as system properties
 */
@SerialVersionUID(1L)
class SparkConf(loadDefaults: Boolean)
    extends ReadOnlySparkConf
    with java.lang.Cloneable
    with Logging
    with Serializable {
  private[this] val values: JavaMap[String, String] = new ConcurrentHashMap

  // Every Java job comes this way, so it uses none of Scala's collections, which take long to load.
  if (loadDefaults) {
    val keys = System.getProperties.stringPropertyNames.iterator
    while (keys.hasNext) {
      val key = keys.next()
      if (Keys.isSetting(key)) values.put(key, System.getProperty(key))
    }
  }

  def this() = this(true)

  def set(key: String, value: String): SparkConf = {
    values.put(requireNonNull(key, "null key"), requireNonNull(value, "null value for " + key))
    this
  }

  def setAll(settings: Iterable[(String, String)]): SparkConf = {
    settings.foreach { case (key, value) => set(key, value) }
    this
  }

  def setIfMissing(key: String, value: String): SparkConf = if (values.containsKey(key)) this else set(key, value)

  def setMaster(master: String): SparkConf = set(Keys.MASTER.key, master)

  def setAppName(name: String): SparkConf = set(Keys.APP_NAME.key, name)

  def setJars(jars: Seq[String]): SparkConf = set(Keys.JARS.key, jars.filter(_ ne null).mkString(","))

  def setJars(jars: Array[String]): SparkConf = setJars(jars.toList)

  def setExecutorEnv(variable: String, value: String): SparkConf = set(Keys.EXECUTOR_ENV_PREFIX + variable, value)

  def setExecutorEnv(variables: Seq[(String, String)]): SparkConf =
    setAll(variables.map { case (variable, value) => (Keys.EXECUTOR_ENV_PREFIX + variable, value) })

  def setExecutorEnv(variables: Array[(String, String)]): SparkConf = setExecutorEnv(variables.toList)

  def getExecutorEnv: Seq[(String, String)] = getAllWithPrefix(Keys.EXECUTOR_ENV_PREFIX).toSeq

  /** Accepted and not needed: executors run the jars that the driver ships. */
  def setSparkHome(home: String): SparkConf = set(SparkConf.Home, home)

  /** Also chooses Kryo as `spark.serializer`. */
  def registerKryoClasses(classes: Array[Class[_]]): SparkConf = {
    val key = SerialKeys.KRYO_CLASSES.key
    set(SerialKeys.SERIALIZER.key, classOf[KryoSerializer].getName)
    set(key, (Values.list(get(key, "")).asScala ++ classes.map(_.getName)).distinct.mkString(","))
  }

  /** Only noted: Avro's records are shuffled whether or not their schemas are registered. */
  def registerAvroSchemas(schemas: Schema*): SparkConf =
    setAll(schemas.map(schema => (SparkConf.Avro + SchemaNormalization.parsingFingerprint64(schema), schema.toString)))

  def getAvroSchema: Map[Long, String] = getAllWithPrefix(SparkConf.Avro).map { case (key, text) =>
    (key.toLong, text)
  }.toMap

  def remove(key: String): SparkConf = {
    values.remove(key)
    this
  }

  override def contains(key: String): Boolean = KeyAliases.lookUp(values, key).isPresent

  override def getOption(key: String): Option[String] = Option(KeyAliases.lookUp(values, key).orElse(null))

  override def getAll: Array[(String, String)] = getAllWithPrefix("")

  /** Returns the settings under a prefix, without it. */
  def getAllWithPrefix(prefix: String): Array[(String, String)] = new Settings(values).under(prefix).asScala.toArray

  /** Returns the settings under a prefix, each with what the function makes of its whole key. */
  def getAllWithPrefix[K](prefix: String, f: String => K): Array[(K, String)] =
    getAllWithPrefix(prefix).map { case (rest, value) => (f(prefix + rest), value) }

  override def getAllAsJavaMap: JavaMap[String, String] = new java.util.TreeMap(values)

  def getAppId: String = get(Keys.APP_ID.key)

  /** One `key=value` line for each setting, with secrets hidden. */
  def toDebugString: String =
    new Settings(values).displayed.asScala.iterator.map { case (key, value) => s"$key=$value" }.mkString("\n")

  override def clone: SparkConf = new SparkConf(false).putAll(values)

  @Internal private[spark] def putAll(settings: JavaMap[String, String]): SparkConf = {
    values.putAll(settings)
    this
  }
}

private[spark] object SparkConf {
  final val Home = "spark.home"
  private final val Avro = "avro.schema."
}
