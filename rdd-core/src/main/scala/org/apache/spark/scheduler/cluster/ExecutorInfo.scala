package org.apache.spark.scheduler.cluster

class ExecutorInfo(val executorHost: String, val totalCores: Int, val logUrlMap: Map[String, String])
