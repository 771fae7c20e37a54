package org.apache.spark.scheduler

/** How the jobs of one application share its executors. */
object SchedulingMode extends Enumeration {
  type SchedulingMode = Value

  val FAIR, FIFO, NONE: Value = Value
}
