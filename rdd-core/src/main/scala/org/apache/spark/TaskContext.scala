package org.apache.spark

import dev.quickmatch.base.Internal
import dev.quickmatch.executor.RunningTaskContext
import org.apache.spark.resource.ResourceInformation
import org.apache.spark.util.AccumulatorV2
import org.apache.spark.util.TaskCompletionListener
import org.apache.spark.util.TaskFailureListener
import org.apache.spark.util.TaskInterruptListener
import org.jspecify.annotations.NullUnmarked

/** What a function can learn about the task that runs it. */
@SerialVersionUID(1L)
@NullUnmarked
abstract class TaskContext extends LinkedListeners[Nothing, Nothing, Nothing] with Serializable {
  def partitionId(): Int

  /** The partitions of the task's stage. */
  def numPartitions(): Int

  def stageId(): Int

  /** How often the stage has had to wait for lost input to be recomputed. */
  def stageAttemptNumber(): Int

  /** 0 for the first try at this partition, 1 for the first retry, and so on. */
  def attemptNumber(): Int

  /** Unique among all attempts of all tasks of the context. */
  def taskAttemptId(): Long

  def isCompleted(): Boolean

  def isFailed(): Boolean

  /** Whether the task has been killed. A long loop in a function should check it. */
  def isInterrupted(): Boolean

  /** Calls the listener when the task ends, however it ends. The last one added is called first. */
  def addTaskCompletionListener(listener: TaskCompletionListener): TaskContext

  def addTaskCompletionListener[U](f: TaskContext => U)(implicit notJava: DummyImplicit): TaskContext =
    addTaskCompletionListener(new TaskCompletionListener {
      override def onTaskCompletion(context: TaskContext): Unit = f(context)
    })

  /** Calls the listener if the task fails, before the completion listeners. */
  def addTaskFailureListener(listener: TaskFailureListener): TaskContext

  def addTaskFailureListener(f: (TaskContext, Throwable) => Unit)(implicit notJava: DummyImplicit): TaskContext =
    addTaskFailureListener(new TaskFailureListener {
      override def onTaskFailure(context: TaskContext, error: Throwable): Unit = f(context, error)
    })

  /** Calls the listener when the task's work has ended, before the completion listeners. */
  def addTaskPreCompletionListener(listener: TaskCompletionListener): TaskContext

  /** Calls the listener, on another thread, if the task is killed. */
  def addTaskInterruptListener(listener: TaskInterruptListener): TaskContext

  def addTaskInterruptListener(f: (TaskContext, String) => Unit)(implicit notJava: DummyImplicit): TaskContext =
    addTaskInterruptListener(new TaskInterruptListener {
      override def onTaskInterrupted(context: TaskContext, reason: String): Unit = f(context, reason)
    })

  /** Throws `TaskKilledException` if the task has been killed. */
  def killTaskIfInterrupted(): Unit

  /** A local property of the thread that started the job. */
  def getLocalProperty(key: String): String

  /** The cores that the task may use. */
  def cpus(): Int

  def cpuAmount(): BigDecimal = BigDecimal(cpus())

  /** Always empty: tasks get no resources but cores and memory. */
  def resources(): Map[String, ResourceInformation] = Map.empty

  def resourcesJMap(): java.util.Map[String, ResourceInformation] = java.util.Collections.emptyMap()

  /** Called by an accumulator's copy when it arrives in the task. */
  def registerAccumulator(accumulator: AccumulatorV2[_, _]): Unit
}

/**
 * The methods for Scala's functions, with the descriptors that jars built against Spark link to. Their parameters
 * have no values in source code, since a Java lambda would otherwise fit both them and the listeners' interfaces.
 */
private[spark] abstract class LinkedListeners[
    -Completion <: TaskContext => Any,
    -Failure <: (TaskContext, Throwable) => Unit,
    -Interrupt <: (TaskContext, String) => Unit] {
  private def context = this.asInstanceOf[TaskContext]

  def addTaskCompletionListener(f: Completion): TaskContext = context.addTaskCompletionListener[Any](f(_))

  def addTaskFailureListener(f: Failure): TaskContext =
    context.addTaskFailureListener(f: (TaskContext, Throwable) => Unit)

  def addTaskInterruptListener(f: Interrupt): TaskContext =
    context.addTaskInterruptListener(f: (TaskContext, String) => Unit)
}

object TaskContext {

  /** Returns the context of this thread's task, or null outside a task. */
  def get(): TaskContext = EngineTaskContext.current()

  /** Returns the partition of this thread's task, or 0 outside a task. */
  def getPartitionId(): Int = get() match {
    case null => 0
    case context => context.partitionId()
  }

  /** Lets a thread that a task has started act as that task. */
  def withTaskContext[T](context: TaskContext)(task: => T): T = context match {
    case engine: EngineTaskContext => engine.task.runAsTask(() => task)
    case null => task
    case _ => throw new IllegalArgumentException("withTaskContext takes only a context from TaskContext.get()")
  }

  /** The engine's task behind a context, or else this thread's. Null on the driver. */
  @Internal private[spark] def taskOf(context: TaskContext): RunningTaskContext = context match {
    case engine: EngineTaskContext => engine.task
    case _ => RunningTaskContext.current()
  }
}
