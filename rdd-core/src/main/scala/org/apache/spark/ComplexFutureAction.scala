package org.apache.spark

import org.apache.spark.rdd.RDD

import scala.concurrent.CanAwait
import scala.concurrent.Future
import scala.concurrent.duration.Duration

/** Starts the jobs of a `ComplexFutureAction`. */
trait JobSubmitter {

  /** As `SparkContext.submitJob`. It throws if the action has been cancelled. */
  def submitJob[T, U, R](
      rdd: RDD[T],
      processPartition: Iterator[T] => U,
      partitions: Seq[Int],
      resultHandler: (Int, U) => Unit,
      resultFunc: => R): FutureAction[R]
}

/** An action of several jobs, which are cancelled together. */
class ComplexFutureAction[T](run: JobSubmitter => Future[T]) extends PromisedAction[T] { action =>
  @volatile private[this] var jobs = Vector.empty[FutureAction[_]]

  outcome.completeWith(run(new JobSubmitter {
    override def submitJob[A, U, R](
        rdd: RDD[A],
        processPartition: Iterator[A] => U,
        partitions: Seq[Int],
        resultHandler: (Int, U) => Unit,
        resultFunc: => R): FutureAction[R] = action.synchronized {
      if (isCancelled) throw new SparkException("The action was cancelled, so it cannot start another job")
      val job = rdd.context.submitJob(rdd, processPartition, partitions, resultHandler, resultFunc)
      jobs :+= job
      job
    }
  }))

  override private[spark] def stop(reason: Option[String]): Unit = synchronized(jobs).foreach(_.cancel(reason))

  override def jobIds: Seq[Int] = jobs.flatMap(_.jobIds)

  override def ready(atMost: Duration)(implicit permit: CanAwait): ComplexFutureAction.this.type = {
    outcome.future.ready(atMost)
    this
  }
}
