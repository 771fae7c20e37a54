package org.apache.spark.scheduler

/** What a context calls on a listener. Programs extend `SparkListener`. */
trait SparkListenerInterface {
  def onApplicationStart(applicationStart: SparkListenerApplicationStart): Unit

  def onApplicationEnd(applicationEnd: SparkListenerApplicationEnd): Unit

  def onJobStart(jobStart: SparkListenerJobStart): Unit

  def onJobEnd(jobEnd: SparkListenerJobEnd): Unit

  def onStageSubmitted(stageSubmitted: SparkListenerStageSubmitted): Unit

  def onStageCompleted(stageCompleted: SparkListenerStageCompleted): Unit

  def onTaskStart(taskStart: SparkListenerTaskStart): Unit

  def onTaskEnd(taskEnd: SparkListenerTaskEnd): Unit

  def onExecutorAdded(executorAdded: SparkListenerExecutorAdded): Unit

  def onExecutorRemoved(executorRemoved: SparkListenerExecutorRemoved): Unit

  def onUnpersistRDD(unpersistRDD: SparkListenerUnpersistRDD): Unit
}

/**
 * Hears of an application's events, in order. All listeners share one thread, which no job waits for. Each has heard
 * every event by the time that `SparkContext.stop` returns.
 */
abstract class SparkListener extends SparkListenerInterface {
  override def onApplicationStart(applicationStart: SparkListenerApplicationStart): Unit = ()

  override def onApplicationEnd(applicationEnd: SparkListenerApplicationEnd): Unit = ()

  override def onJobStart(jobStart: SparkListenerJobStart): Unit = ()

  override def onJobEnd(jobEnd: SparkListenerJobEnd): Unit = ()

  override def onStageSubmitted(stageSubmitted: SparkListenerStageSubmitted): Unit = ()

  override def onStageCompleted(stageCompleted: SparkListenerStageCompleted): Unit = ()

  override def onTaskStart(taskStart: SparkListenerTaskStart): Unit = ()

  override def onTaskEnd(taskEnd: SparkListenerTaskEnd): Unit = ()

  override def onExecutorAdded(executorAdded: SparkListenerExecutorAdded): Unit = ()

  override def onExecutorRemoved(executorRemoved: SparkListenerExecutorRemoved): Unit = ()

  override def onUnpersistRDD(unpersistRDD: SparkListenerUnpersistRDD): Unit = ()

  /** Never called, since each event has a method of its own. */
  def onOtherEvent(event: SparkListenerEvent): Unit = ()
}
