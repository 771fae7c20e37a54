package differential.scalaapi.cases

import differential.cases.Gate
import differential.cases.Session
import org.apache.hadoop.io.LongWritable
import org.apache.hadoop.io.Text
import org.apache.hadoop.mapred
import org.apache.hadoop.mapreduce.lib.input
import org.apache.spark.FutureAction
import org.apache.spark.SparkConf
import org.apache.spark.TaskContext
import org.apache.spark.internal.LogKey
import org.apache.spark.internal.Logging
import org.apache.spark.rdd.HadoopRDD
import org.apache.spark.rdd.NewHadoopRDD
import org.apache.spark.util.SerializableConfiguration
import org.apache.spark.util.TaskInterruptListener
import scala.collection.immutable.ArraySeq

/** What Spark 3.5 or Scala 2.12 lacks. */
final class Spark4Cases(session: Session) extends Cases(session) {
  override def run(): Unit = {
    check("collections of Scala 2.13") {
      numbers(1, 1)
        .flatMap(n => List[Seq[Int]](ArraySeq(n, 2), LazyList(3, 4).force))
        .repartition(1)
        .map(_.getClass.getName)
        .collect()
        .sorted
    }
    check("structured log messages")(new Spark4Cases.Structured().run())
    check("several job tags") {
      sc.addJobTags(Set("a", "b", "c"))
      sc.removeJobTags(Set("a", "c"))
      sc.getJobTags()
    }
    check("cancel with a reason") {
      sc.setJobGroup("reasoned", "")
      sc.addJobTag("reasoned")
      List[FutureAction[Long] => Unit](
        _.cancel(Some("why")),
        _ => sc.cancelJobGroup("reasoned", "why"),
        _ => sc.cancelJobsWithTag("reasoned", "why"))
        .map(whileRunning(_))
    }
    check("cancelJobGroupAndFutureJobs") {
      sc.setJobGroup("closed", "")
      val running = whileRunning(_ => sc.cancelJobGroupAndFutureJobs("closed"))
      sc.cancelJobGroupAndFutureJobs("another", "why")
      (running, outcome(numbers(1, 1).count()))
    }
    check("interrupt listeners") {
      val heard = Spark4Cases.heard
      val job = whileRunning(
        _.cancel(),
        () => {
          val function: (TaskContext, String) => Unit = (_, _) => Spark4Cases.heard.add("function")
          val listener: TaskInterruptListener = (_, _) => Spark4Cases.heard.add("listener")
          TaskContext.get().addTaskInterruptListener(function).addTaskInterruptListener(listener)
        }
      )
      (job, eventually(heard.size == 2), heard.toArray)
    }
    check("withTaskContext") {
      numbers(2, 2)
        .map { _ =>
          val task = TaskContext.get()
          var seen = -1
          val thread = new Thread(() => seen = TaskContext.withTaskContext(task)(TaskContext.getPartitionId()))
          thread.start()
          thread.join()
          (seen, task.cpuAmount().toInt)
        }
        .collect()
    }
    check("getReadOnlyConf")(
      (sc.getReadOnlyConf.get("spark.app.name"), sc.getReadOnlyConf.getAllAsJavaMap.get("spark.master")))
    check("getAllWithPrefix and a function")(new SparkConf(false).set("p.1", "a").getAllWithPrefix("p.", _.length))
    check("Hadoop RDDs that are told about bad files") {
      val path = folder("a" -> "1\n2\n")
      val (offset, text) = (classOf[LongWritable], classOf[Text])
      val conf = new mapred.JobConf()
      conf.set(input.FileInputFormat.INPUT_DIR, path)
      val shared = sc.broadcast(new SerializableConfiguration(conf))
      val reads = List(
        new HadoopRDD(sc, shared, None, classOf[mapred.TextInputFormat], offset, text, 1, false, true),
        new NewHadoopRDD(sc, classOf[input.TextInputFormat], offset, text, conf, false, true)
      )
      val before = reads.map(_.count())
      new java.io.File(path, "a").delete()
      (before, reads.map(_.count()))
    }
  }

  private def whileRunning(step: FutureAction[Long] => Unit, inTask: () => Any = () => ()) = {
    val gate = Gate.create()
    val count = numbers(1, 1).map { n => inTask(); gate.pass(n) }.countAsync()
    gate.awaitTask()
    step(count)
    outcome(count.get())
  }
}

private object Spark4Cases {
  final class Structured extends Logging {
    def run(): String = {
      val key: LogKey = () => "COUNT"
      val message = log"saw ${MDC(key, 3)}\trows" + log" and ${MDC(key, null)}"
      logWarning(message, new Exception)
      logDebug(log"nothing")
      message.message
    }
  }

  val heard = new java.util.concurrent.ConcurrentLinkedQueue[String]
}
