package org.apache.spark.executor

import dev.quickmatch.events.{TaskMetrics => Measured}
import dev.quickmatch.history.TaskTotals

/** What one task cost, or all of a stage. Times are in milliseconds. Shuffles and spills count before compression. */
class TaskMetrics private[spark] () {
  private[this] val totals = new TaskTotals

  private[spark] def add(measured: Measured): TaskMetrics = {
    totals.add(measured)
    this
  }

  def executorRunTime: Long = totals.runMillis

  def jvmGCTime: Long = totals.gcMillis

  def resultSize: Long = totals.resultBytes

  def diskBytesSpilled: Long = totals.spillBytes

  /** Records are encoded before they are spilled, so this is the same. */
  def memoryBytesSpilled: Long = totals.spillBytes

  def inputMetrics: InputMetrics = new InputMetrics(totals.inputBytes, totals.inputRecords)

  def outputMetrics: OutputMetrics = new OutputMetrics(totals.outputBytes, totals.outputRecords)

  def shuffleReadMetrics: ShuffleReadMetrics =
    new ShuffleReadMetrics(totals.shuffleReadBytes, totals.shuffleReadRecords)

  def shuffleWriteMetrics: ShuffleWriteMetrics =
    new ShuffleWriteMetrics(totals.shuffleWriteBytes, totals.shuffleWriteRecords)

  // The rest are not measured, and are zero so that a listener which adds them up still runs.

  def executorCpuTime: Long = 0

  def executorDeserializeTime: Long = 0

  def executorDeserializeCpuTime: Long = 0

  def resultSerializationTime: Long = 0

  def peakExecutionMemory: Long = 0
}

/** Of files and input formats, and not of the cache. */
class InputMetrics private[spark] (val bytesRead: Long, val recordsRead: Long)

class OutputMetrics private[spark] (val bytesWritten: Long, val recordsWritten: Long)

class ShuffleReadMetrics private[spark] (val totalBytesRead: Long, val recordsRead: Long) {

  /** Not measured. */
  def fetchWaitTime: Long = 0
}

class ShuffleWriteMetrics private[spark] (val bytesWritten: Long, val recordsWritten: Long) {

  /** Not measured. */
  def writeTime: Long = 0
}

/** Has no figures. A task's end names it. */
class ExecutorMetrics private[spark] ()
