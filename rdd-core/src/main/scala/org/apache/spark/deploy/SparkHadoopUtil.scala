package org.apache.spark.deploy

import dev.quickmatch.config.Settings
import dev.quickmatch.io.HadoopSettings
import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.fs.FileSystem
import org.apache.hadoop.fs.Path
import org.apache.hadoop.mapred.JobConf
import org.apache.hadoop.security.UserGroupInformation
import org.apache.spark.SparkConf
import org.apache.spark.SparkEnv

/** Hadoop's settings where no context is at hand, as in a task. */
class SparkHadoopUtil {

  /** With the `spark.hadoop.` settings of the running application, or else of `spark-submit`. */
  lazy val conf: Configuration = newConfiguration(Option(SparkEnv.get).fold(new SparkConf())(_.conf))

  def newConfiguration(conf: SparkConf): Configuration = HadoopSettings.load(new Settings(conf.getAllAsJavaMap))

  def addCredentials(conf: JobConf): Unit =
    conf.getCredentials.mergeAll(UserGroupInformation.getCurrentUser.getCredentials)

  def isGlobPath(pattern: Path): Boolean = pattern.toString.exists("{}[]*?\\".contains(_))

  def globPath(pattern: Path): Seq[Path] = globPath(pattern.getFileSystem(conf), pattern)

  def globPath(fs: FileSystem, pattern: Path): Seq[Path] =
    Option(fs.globStatus(pattern)).toList.flatten.map(found => fs.makeQualified(found.getPath))

  def globPathIfNecessary(pattern: Path): Seq[Path] = if (isGlobPath(pattern)) globPath(pattern) else List(pattern)

  def globPathIfNecessary(fs: FileSystem, pattern: Path): Seq[Path] =
    if (isGlobPath(pattern)) globPath(fs, pattern) else List(pattern)
}

object SparkHadoopUtil {
  private val instance = new SparkHadoopUtil

  def get: SparkHadoopUtil = instance
}
