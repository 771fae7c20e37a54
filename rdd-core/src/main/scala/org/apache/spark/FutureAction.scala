package org.apache.spark

import dev.quickmatch.driver.coordination.AsyncAction
import dev.quickmatch.driver.operations.Actions
import org.apache.spark.ScalaVersion._
import org.apache.spark.rdd.RDD

import scala.concurrent.Await
import scala.concurrent.CanAwait
import scala.concurrent.ExecutionContext
import scala.concurrent.Future
import scala.concurrent.Promise
import scala.concurrent.duration.Duration
import scala.util.Try

/** The result of an action that is under way, and that can be cancelled. */
trait FutureAction[T] extends Future[T] {
  def cancel(reason: Option[String]): Unit

  def cancel(): Unit = cancel(None)

  def isCancelled: Boolean

  /** The jobs that it has started so far. */
  def jobIds: Seq[Int]

  override def ready(atMost: Duration)(implicit permit: CanAwait): FutureAction.this.type

  /** Waits for the result. A failure is the cause of a `SparkException`. */
  @throws[SparkException]
  def get(): T = Await
    .ready(this, Duration.Inf)
    .value
    .get
    .fold(failure => throw new SparkException("The action failed: " + failure.getMessage, failure), result => result)
}

/** An action that is as complete as a promise. */
private[spark] abstract class PromisedAction[T] extends FutureAction[T] {
  private[spark] final val outcome: Promise[T] = Promise()

  @volatile private[this] var cancelled = false

  /** Cancels the jobs, once the promise has failed. */
  private[spark] def stop(reason: Option[String]): Unit

  override def cancel(reason: Option[String]): Unit = {
    cancelled = true
    val job = jobIds.lastOption.fold("The action")("Job " + _)
    if (outcome.tryFailure(new SparkException(s"$job was cancelled ${reason.getOrElse("by the program")}"))) stop(reason)
  }

  override def isCancelled: Boolean = cancelled

  override def isCompleted: Boolean = outcome.isCompleted

  override def value: Option[Try[T]] = outcome.future.value

  override def result(atMost: Duration)(implicit permit: CanAwait): T = outcome.future.result(atMost)

  override def onComplete[U](func: Try[T] => U)(implicit executor: ExecutionContext): Unit =
    outcome.future.onComplete(func)

  override def transform[S](f: Try[T] => Try[S])(implicit e: ExecutionContext): Future[S] = outcome.future.transform(f)

  override def transformWith[S](f: Try[T] => Future[S])(implicit e: ExecutionContext): Future[S] =
    outcome.future.transformWith(f)
}

/** The engine's asynchronous action, as a Scala future. */
class SimpleFutureAction[T] private (body: () => T) extends PromisedAction[T] {
  private val action: AsyncAction[T] = new AsyncAction[T](() => body()) {
    override def set(result: T): Unit = {
      outcome.trySuccess(result)
      super.set(result)
    }

    override def setException(failure: Throwable): Unit = {
      outcome.tryFailure(failure)
      super.setException(failure)
    }
  }

  override private[spark] def stop(reason: Option[String]): Unit = action.cancel(true)

  override def jobIds: Seq[Int] = action.jobIds.asScala.map(_.intValue).toList

  override def ready(atMost: Duration)(implicit permit: CanAwait): SimpleFutureAction.this.type = {
    outcome.future.ready(atMost)
    this
  }
}

private[spark] object SimpleFutureAction {
  def start[T](rdd: RDD[_])(body: => T): SimpleFutureAction[T] = {
    val future = new SimpleFutureAction(() => body)
    Actions.startAsync(rdd.engineRdd, future.action)
    future
  }
}
