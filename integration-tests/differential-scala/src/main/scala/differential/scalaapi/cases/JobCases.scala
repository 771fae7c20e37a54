package differential.scalaapi.cases

import differential.cases.Gate
import differential.cases.Session
import differential.scalaapi.Show._
import org.apache.spark.ComplexFutureAction
import org.apache.spark.FutureAction
import org.apache.spark.InterruptibleIterator
import org.apache.spark.SparkEnv
import org.apache.spark.TaskContext
import org.apache.spark.rdd.AsyncRDDActions
import org.apache.spark.rdd.RDD
import org.apache.spark.scheduler.SparkListener
import org.apache.spark.scheduler.SparkListenerStageCompleted
import org.apache.spark.util.TaskCompletionListener
import org.apache.spark.util.TaskFailureListener
import scala.collection.mutable
import scala.concurrent.Await
import scala.concurrent.ExecutionContext.Implicits.global
import scala.concurrent.Future
import scala.concurrent.Promise
import scala.concurrent.duration._

/** Jobs of a program's own functions, asynchronous jobs, and what a task knows. */
final class JobCases(session: Session) extends Cases(session) {
  private def six = numbers(6, 3)

  private val sum = (records: Iterator[Int]) => records.sum
  private val located = (task: TaskContext, records: Iterator[Int]) => s"${task.partitionId()}: ${records.sum}"

  override def run(): Unit = {
    jobs()
    futures()
    tasks()
  }

  private def jobs(): Unit = {
    check("runJob")((sc.runJob(six, sum), sc.runJob(six, located), sc.runJob(sc.emptyRDD[Int], sum)))
    check("runJob on some partitions")(
      (sc.runJob(six, sum, List(2, 0)), sc.runJob(six, located, 1 to 1), sc.runJob(six, sum, Nil)))
    check("runJob on a missing partition")(sc.runJob(six, sum, List(3)))
    check("runJob with a handler") {
      (
        handled[Int](sc.runJob(six, sum, _)),
        handled[String](sc.runJob(six, located, _)),
        handled[String](sc.runJob(six, located, List(2, 1), _)))
    }
    check("runJob with a handler that throws")(sc.runJob(six, sum, (_: Int, _: Int) => { Cases.fail(); () }))
    check("runJob for Unit, null and arrays") {
      (
        sc.runJob(six, (_: Iterator[Int]) => ()),
        sc.runJob(six, (_: Iterator[Int]) => null: String),
        sc.runJob(six, (_: Iterator[Int]).toArray))
    }
    check("runJob that reads nothing")(sc.runJob(six.map(_ => Cases.fail()), (_: Iterator[Int]) => 1))
    check("submitJob") {
      val sums = new Array[Int](2)
      val job = sc.submitJob(six, sum, List(2, 0), (index: Int, result: Int) => sums(index) = result, sums.toList)
      (job.get(), job.jobIds.size, job.value)
    }
    check("submitJob without partitions")(sc.submitJob(six, sum, Nil, (_: Int, _: Int) => (), "done").get())
    check("ComplexFutureAction") {
      val action = new ComplexFutureAction[String](submitter =>
        for {
          first <- submitter.submitJob(six, sum, List(0), (_: Int, _: Int) => (), "a")
          second <- submitter.submitJob(six, sum, List(1), (_: Int, _: Int) => (), "b")
        } yield first + second)
      (action.get(), action.jobIds.size)
    }
    check("ComplexFutureAction cancelled") {
      val total = sum
      cancelled(held => new ComplexFutureAction[Unit](_.submitJob(held, total, List(0), (_: Int, _: Int) => (), ())))
    }
  }

  private def futures(): Unit = {
    check("countAsync") {
      val count = six.countAsync()
      (count.get(), count.isCompleted, count.isCancelled, count.value, count.jobIds.size)
    }
    check("AsyncRDDActions")(new AsyncRDDActions(sc.emptyRDD[Int]).countAsync().get())
    check("collectAsync")(await(six.collectAsync()))
    check("takeAsync")((await(six.takeAsync(3)), await(six.takeAsync(9)), await(six.takeAsync(0))))
    check("foreachAsync") {
      val total = sc.longAccumulator
      (
        await(six.foreachAsync(n => total.add(n.toLong))),
        await(six.foreachPartitionAsync(_ => total.add(100))),
        total.value)
    }
    check("futures compose") {
      await(
        for (count <- six.countAsync(); first <- six.takeAsync(1);
          all <- Future.sequence(List[Future[Long]](six.countAsync()))) yield (count, first, all))
    }
    check("onComplete") {
      val seen = Promise[Long]()
      six.countAsync().onComplete(seen.complete)
      await(seen.future)
    }
    check("a future fails") {
      val failed = Await.ready(numbers(1, 1).map(_ => Cases.fail()).collectAsync(), 30.seconds)
      (
        outcome(failed.get()),
        outcome(await(failed)),
        failed.value.map(_.isFailure),
        await(failed.recover { case _ => Nil }))
    }
    check("a future times out") {
      val gate = Gate.create()
      val count = numbers(1, 1).map(gate.pass(_)).countAsync()
      val early = (outcome(Await.result(count, 10.millis)), count.isCompleted, count.value)
      gate.open()
      (early, count.get())
    }
    check("countAsync cancelled")(cancelled(_.countAsync()))
    check("takeAsync cancelled")(cancelled(_.takeAsync(1)))
  }

  private def tasks(): Unit = {
    check("TaskContext on the driver")((TaskContext.get(), TaskContext.getPartitionId()))
    check("TaskContext") {
      sc.setLocalProperty("colour", "red")
      sc.runJob(
        six,
        (t: TaskContext, _: Iterator[Int]) =>
          (
            t eq TaskContext.get(),
            TaskContext.getPartitionId(),
            t.numPartitions(),
            t.attemptNumber(),
            t.stageAttemptNumber(),
            t.stageId() >= 0,
            t.taskAttemptId() >= 0,
            t.isCompleted(),
            t.isFailed(),
            t.isInterrupted(),
            t.getLocalProperty("colour"),
            t.cpus(),
            t.resources(),
            t.resourcesJMap().size)
      )
    }
    check("TaskContext listeners") {
      JobCases.heard.clear()
      val job = outcome(numbers(1, 1).foreach { _ =>
        TaskContext
          .get()
          .addTaskCompletionListener[Unit](task => JobCases.heard += s"function, failed ${task.isFailed()}")
          .addTaskCompletionListener(new TaskCompletionListener {
            override def onTaskCompletion(task: TaskContext): Unit = JobCases.heard += "listener"
          })
          .addTaskFailureListener(JobCases.onFailure)
          .addTaskFailureListener(new TaskFailureListener {
            override def onTaskFailure(task: TaskContext, error: Throwable): Unit = JobCases.heard += "failure listener"
          })
        Cases.fail()
      })
      (job, JobCases.heard)
    }
    check("InterruptibleIterator") {
      exact(six.mapPartitions { records =>
        val wrapped = new InterruptibleIterator(TaskContext.get(), records)
        wrapped.map((_, wrapped.context.partitionId(), wrapped.delegate eq records))
      })
    }
    check("SparkEnv")((SparkEnv.get.executorId, six.map(_ => SparkEnv.get.conf.get("spark.app.name")).first()))
    check("SparkEnv's serialisers") {
      List(SparkEnv.get.serializer, SparkEnv.get.closureSerializer).map(_.newInstance()).map { instance =>
        instance.deserialize[(Int, String)](instance.serialize((1, "one")))
      }
    }
    check("listeners") {
      val (context, ended) = (six.context, Promise[Int]())
      val listener = new SparkListener {
        override def onStageCompleted(event: SparkListenerStageCompleted): Unit =
          if (event.stageInfo.numTasks == 17) ended.success(event.stageInfo.numTasks)
      }
      context.addSparkListener(listener)
      context.parallelize(1 to 17, 17).count()
      try await(ended.future)
      finally context.removeSparkListener(listener)
    }
  }

  private def await[T](future: Future[T]) = Await.result(future, 30.seconds)

  private def handled[U](job: ((Int, U) => Unit) => Unit) = {
    val results = mutable.Map.empty[Int, U]
    job(results.update)
    results
  }

  private def cancelled(action: RDD[Int] => FutureAction[_]) = {
    val gate = Gate.create()
    val future = action(numbers(1, 1).map(gate.pass(_)))
    gate.awaitTask()
    future.cancel()
    (outcome(future.get()), future.isCancelled, future.isCompleted)
  }
}

private object JobCases {

  /** Tasks run in this JVM. */
  val heard: mutable.Buffer[String] = mutable.Buffer.empty

  val onFailure: (TaskContext, Throwable) => Unit = (_, error) => heard += error.getMessage
}
