package org.apache.spark

import dev.quickmatch.base.Internal
import dev.quickmatch.config.Keys
import dev.quickmatch.config.Settings
import dev.quickmatch.config.SharedFile
import dev.quickmatch.config.Version
import dev.quickmatch.driver.application.Driver
import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.security.UserGroupInformation
import org.apache.spark.ScalaVersion._
import org.apache.spark.internal.Logging
import org.apache.spark.resource.ResourceInformation
import org.apache.spark.scheduler.ListenerBus
import org.apache.spark.scheduler.SparkListenerInterface
import org.jspecify.annotations.NullUnmarked

import java.nio.file.Files
import java.util.Locale

/**
 * A running application. A JVM has one at a time; any thread may use it.
 *
 * What every Java job calls uses none of Scala's collections, which take long to load.
 */
@NullUnmarked
class SparkContext(config: SparkConf)
    extends Logging
    with ContextSources
    with ContextJobs
    with ContextVariables
    with ContextStatus {

  val startTime: Long = System.currentTimeMillis()

  private[this] val running = Driver.start(new Settings(config.getAllAsJavaMap), SparkContext.ApiPackages)
  private[this] lazy val listeners = new ListenerBus(this)
  SparkContext.latest = this
  if (!running.settings.get(Keys.EXTRA_LISTENERS).isEmpty) startListeners()

  /** Takes all its settings from `spark-submit`. */
  def this() = this(new SparkConf())

  def this(master: String, appName: String, conf: SparkConf) = this(conf.clone.setMaster(master).setAppName(appName))

  def this(
      master: String,
      appName: String,
      sparkHome: String = null,
      jars: Seq[String] = Nil,
      environment: collection.Map[String, String] = Map()) =
    this(master, appName, SparkContext.confOf(sparkHome, jars, environment))

  // These three are for Java, which has no default arguments.
  private[spark] def this(master: String, appName: String) = this(master, appName, new SparkConf())

  private[spark] def this(master: String, appName: String, sparkHome: String) =
    this(master, appName, sparkHome, Nil, Map())

  private[spark] def this(master: String, appName: String, sparkHome: String, jars: Seq[String]) =
    this(master, appName, sparkHome, jars, Map())

  @Internal private[spark] final def driver: Driver = running

  private[spark] def env: SparkEnv = new SparkEnv("driver", driver.settings)

  /** Returns a copy of the settings. */
  def getConf: SparkConf = env.conf

  private[spark] def conf: SparkConf = getConf

  def getReadOnlyConf: ReadOnlySparkConf = getConf

  def master: String = getConf.get(Keys.MASTER.key)

  def deployMode: String = driver.settings.get(Keys.DEPLOY_MODE).name.toLowerCase(Locale.ROOT)

  def appName: String = driver.settings.get(Keys.APP_NAME)

  def applicationId: String = driver.settings.get(Keys.APP_ID)

  /** The number of the attempt, from 1. Only a cluster-mode driver has one. */
  def applicationAttemptId: Option[String] = Option(driver.settings.find(Keys.ATTEMPT_ID).orElse(null))

  /** On YARN, its address at the proxy. Empty if it is off, or found no port. */
  def uiWebUrl: Option[String] = Option(driver.uiUrl.orElse(null))

  def isLocal: Boolean = driver.isLocal

  def isStopped: Boolean = driver.isStopped

  /** Returns the release of Spark whose API this is. */
  def version: String = Version.SPARK_API

  def sparkUser: String = System.getenv("SPARK_USER") match {
    case null => UserGroupInformation.getCurrentUser.getShortUserName
    case user => user
  }

  private[spark] def getSparkHome(): Option[String] =
    Option(driver.settings.values.getOrDefault(SparkConf.Home, System.getenv("SPARK_HOME")))

  /** In MiB. */
  private[spark] def executorMemory: Int = Math.toIntExact(driver.settings.get(Keys.EXECUTOR_MEMORY_MIB))

  /** Always empty: the driver gets no resources but cores and memory. */
  def resources: collection.Map[String, ResourceInformation] = Map.empty

  def defaultParallelism: Int = driver.rdds.defaultParallelism

  def defaultMinPartitions: Int = Math.min(2, defaultParallelism)

  def hadoopConfiguration: Configuration = driver.hadoopConfiguration

  /** Sets the level on the driver and on the executors. */
  def setLogLevel(logLevel: String): Unit = driver.setLogLevel(logLevel)

  def addFile(path: String): Unit = addFile(path, false)

  /** Later tasks find it, as it is now, through `SparkFiles.get`. A folder must be `recursive`. */
  def addFile(path: String, recursive: Boolean): Unit = driver.addFile(path, recursive)

  /** Later tasks find a folder with its content through `SparkFiles.get`. */
  def addArchive(path: String): Unit = driver.addArchive(path)

  /** Later tasks can load its classes. */
  def addJar(path: String): Unit = driver.addJar(path)

  /** The jars of the settings. `listJars` also has those that were added later. */
  def jars: Seq[String] = driver.settings.get(Keys.JARS).asScala.toList

  def files: Seq[String] = driver.settings.get(Keys.FILES).asScala.toList

  def archives: Seq[String] = driver.settings.get(Keys.ARCHIVES).asScala.toList

  def listJars(): Seq[String] = driver.jars.asScala.toList

  def listFiles(): Seq[String] = driver.fileLocations(false).asScala.toList

  def listArchives(): Seq[String] = driver.fileLocations(true).asScala.toList

  @Internal private[spark] def jarList: java.util.List[String] = driver.jars

  /** On a cluster it must be a folder that every executor can reach, as on HDFS. */
  def setCheckpointDir(directory: String): Unit = driver.rdds.checkpoints.setFolder(directory)

  private[spark] def checkpointDir: Option[String] = getCheckpointDir

  /** For libraries. A function needs no cleaning here, and is checked where it is used. */
  private[spark] def clean[F <: AnyRef](f: F, checkSerializable: Boolean = true): F = f

  def getCheckpointDir: Option[String] = Option(driver.rdds.checkpoints.folder)

  /** It hears of the events from now on. */
  def addSparkListener(listener: SparkListenerInterface): Unit = listeners.add(listener)

  def removeSparkListener(listener: SparkListenerInterface): Unit = listeners.remove(listener)

  private def startListeners(): Unit =
    try listeners
    catch {
      case e: Throwable =>
        stop(1)
        throw e
    }

  def stop(): Unit = stop(0)

  /** On YARN, an exit code other than 0 makes the application a failure. */
  def stop(exitCode: Int): Unit = driver.stop(exitCode)
}

object SparkContext {

  /** A call site is the line that called into one of these. */
  private val ApiPackages = java.util.Set.of("org.apache.spark", "org.apache.spark.rdd", "org.apache.spark.api.java")

  @volatile private var latest: SparkContext = _

  def getOrCreate(): SparkContext = getOrCreate(new SparkConf())

  /** The running context, whatever its settings, or else a new one. */
  def getOrCreate(config: SparkConf): SparkContext = synchronized(getActive.getOrElse(new SparkContext(config)))

  private[spark] def getActive: Option[SparkContext] = Option(latest).filter(!_.isStopped)

  /** The jar that the class was loaded from, if it was one. */
  def jarOfClass(cls: Class[_]): Option[String] = for {
    source <- Option(cls.getProtectionDomain.getCodeSource)
    location <- Option(source.getLocation)
    path <- Option(SharedFile.parse(location.toString).localPath.orElse(null)) if Files.isRegularFile(path)
  } yield path.toString

  def jarOfObject(obj: AnyRef): Option[String] = jarOfClass(obj.getClass)

  private def confOf(sparkHome: String, jars: Seq[String], environment: collection.Map[String, String]): SparkConf = {
    val conf = new SparkConf().setExecutorEnv(environment.toList)
    if (jars != null && jars.nonEmpty) conf.setJars(jars)
    if (sparkHome eq null) conf else conf.setSparkHome(sparkHome)
  }
}
