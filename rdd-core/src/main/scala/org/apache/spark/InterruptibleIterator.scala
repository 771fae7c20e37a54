package org.apache.spark

/** Throws `TaskKilledException` once its task has been killed. */
class InterruptibleIterator[+T](val context: TaskContext, val delegate: Iterator[T]) extends Iterator[T] {
  override def hasNext: Boolean = {
    context.killTaskIfInterrupted()
    delegate.hasNext
  }

  override def next(): T = delegate.next()
}
