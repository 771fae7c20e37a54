package org.apache.spark

import dev.quickmatch.config.SerialKeys
import dev.quickmatch.config.Settings
import dev.quickmatch.executor.RunningTaskContext
import org.apache.spark.serializer.JavaSerializer
import org.apache.spark.serializer.OwnSerializers
import org.apache.spark.serializer.Serializer

/**
 * Where code is running.
 *
 * @param executorId `driver` on the driver, and in the tasks of a local master
 */
class SparkEnv private[spark] (val executorId: String, settings: Settings) {

  /** A copy of the application's settings. */
  def conf: SparkConf = new SparkConf(false).putAll(settings.values)

  /** The one that `spark.serializer` names. */
  def serializer: Serializer = {
    val name = conf.get(SerialKeys.SERIALIZER.key, classOf[JavaSerializer].getName).trim
    OwnSerializers.create(Class.forName(name, false, Thread.currentThread.getContextClassLoader), conf)
  }

  def closureSerializer: Serializer = new JavaSerializer
}

object SparkEnv {

  /** In a task its executor's, and else the running context's. Null if there is neither. */
  def get: SparkEnv = RunningTaskContext.current() match {
    case null => SparkContext.getActive.map(_.env).orNull
    case task => new SparkEnv(task.executorId, task.settings)
  }
}
