package dev.quickmatch.api

import org.apache.spark._
import org.apache.spark.scheduler._
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.Assertions._
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.io.TempDir

import java.net.URI
import java.nio.file.Files
import java.nio.file.Path
import java.util.concurrent.CountDownLatch
import scala.collection.mutable
import scala.io.Source

class ListenersTest {
  import ListenersTest._

  private var sc: SparkContext = _

  private def start(settings: (String, String)*): Unit =
    sc = new SparkContext(new SparkConf().setMaster("local[1]").setAppName("a \"b\"").setAll(settings))

  @AfterEach def stop(): Unit = if (sc ne null) sc.stop()

  @Test def aListenerOfTheSettingsHearsEverythingInOrderBeforeStopReturns(): Unit = {
    start("spark.extraListeners" -> classOf[Notes].getName)
    sc.setJobGroup("nightly", "sums")
    sc.parallelize(1 to 4, 2).map((_, 1)).reduceByKey(_ + _, 1).count()
    sc.stop()

    assertEquals(
      "application a \"b\", executor driver, job 0 of nightly with 2 stages, stage 0, ShuffleMapTask 0 Success, " +
        "ShuffleMapTask 1 Success, stage 0 succeeded, stage 1, ResultTask 0 Success, stage 1 succeeded, JobSucceeded, end",
      Notes.latest.notes.mkString(", ")
    )
  }

  @Test def aFailureReachesTheListenerForTheTaskTheStageAndTheJob(): Unit = {
    start()
    val listener = new Notes(null)
    sc.addSparkListener(listener)
    assertThrows(classOf[SparkException], () => sc.parallelize(List(0), 1).map(1 / _).count())
    sc.removeSparkListener(listener)
    sc.parallelize(List(0)).count()
    sc.stop()

    assertEquals(
      "job 0 of null with 1 stages, stage 0, ResultTask 0 ExceptionFailure(java.lang.ArithmeticException,/ by zero), " +
        "stage 0 failed, JobFailed",
      listener.notes.mkString(", ")
    )
  }

  @Test def aListenerThatBlocksOrThrowsStallsNoJobAndNoOtherListener(): Unit = {
    start()
    val jobsDone = new CountDownLatch(1)
    val other = new Notes(null)
    sc.addSparkListener(new SparkListener {
      override def onJobStart(start: SparkListenerJobStart): Unit = jobsDone.await()

      override def onJobEnd(end: SparkListenerJobEnd): Unit = throw new NoSuchMethodError
    })
    sc.addSparkListener(other)
    for (_ <- 1 to 3) sc.parallelize(1 to 2).count()
    jobsDone.countDown()
    sc.stop()

    assertEquals(3, other.notes.count(_ == "JobSucceeded"))
  }

  @Test def aMissingListenerIsNamedAndLeavesNoContextRunning(): Unit = {
    val failure = assertThrows(classOf[SparkException], () => start("spark.extraListeners" -> "absent.Listener"))
    assertTrue(failure.getMessage.contains("absent.Listener, named in spark.extraListeners, is missing"))
    start()
  }

  @Test def metricsCountRecordsAndBytes(@TempDir folder: Path): Unit = {
    start("spark.ui.port" -> "0")
    val listener = new Notes(null)
    sc.addSparkListener(listener)
    val input = Files.writeString(folder.resolve("in"), "a\nb\na\nc\n" * 250)
    sc.textFile(input.toString, 1).map((_, 1)).reduceByKey(_ + _).saveAsTextFile(folder.resolve("out").toString)
    def page(path: String) = Source.fromURL(URI.create(sc.uiWebUrl.get + path).toURL).mkString
    val prometheus = page("/metrics/executors/prometheus")
    val stages = page(s"/api/v1/applications/${sc.applicationId}/stages")
    sc.stop()

    val (map, reduce) = (listener.stages.head.taskMetrics, listener.stages.last.taskMetrics)
    assertEquals((2000L, 1000L), (map.inputMetrics.bytesRead, map.inputMetrics.recordsRead))
    assertEquals((3L, 3L), (map.shuffleWriteMetrics.recordsWritten, reduce.shuffleReadMetrics.recordsRead))
    assertEquals(3L, reduce.outputMetrics.recordsWritten)
    assertTrue(reduce.outputMetrics.bytesWritten >= Files.size(folder.resolve("out/part-00000")))
    assertTrue(stages.contains("\"inputRecords\":1000") && stages.contains("\"outputRecords\":3"), stages)
    assertTrue(prometheus.contains("application_name=\"a \\\"b\\\"\", executor_id=\"driver\"} 1000.0"), prometheus)
  }
}

object ListenersTest {
  class Notes(conf: SparkConf) extends SparkListener {
    val notes = mutable.ArrayBuffer.empty[String]
    val stages = mutable.ArrayBuffer.empty[StageInfo]
    if (conf ne null) Notes.latest = this

    override def onApplicationStart(start: SparkListenerApplicationStart): Unit =
      notes += s"application ${start.appName}"

    override def onExecutorAdded(added: SparkListenerExecutorAdded): Unit = notes += s"executor ${added.executorId}"

    override def onJobStart(start: SparkListenerJobStart): Unit =
      notes += s"job ${start.jobId} of ${start.properties.get("spark.jobGroup.id")} with ${start.stageIds.size} stages"

    override def onStageSubmitted(start: SparkListenerStageSubmitted): Unit =
      notes += s"stage ${start.stageInfo.stageId}"

    override def onTaskEnd(end: SparkListenerTaskEnd): Unit =
      notes += s"${end.taskType} ${end.taskInfo.index} ${end.reason}"

    override def onStageCompleted(end: SparkListenerStageCompleted): Unit = {
      stages += end.stageInfo
      notes += s"stage ${end.stageInfo.stageId} ${end.stageInfo.failureReason.fold("succeeded")(_ => "failed")}"
    }

    override def onJobEnd(end: SparkListenerJobEnd): Unit = notes += end.jobResult.toString.takeWhile(_ != '(')

    override def onApplicationEnd(end: SparkListenerApplicationEnd): Unit = notes += "end"
  }

  object Notes {
    @volatile var latest: Notes = _
  }
}
