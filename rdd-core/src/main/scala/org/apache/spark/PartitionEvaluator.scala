package org.apache.spark

/** Makes the records of one partition from those of its inputs. */
trait PartitionEvaluator[T, U] {
  def eval(partitionIndex: Int, inputs: Iterator[T]*): Iterator[U]
}

/** Travels to the tasks, each of which asks it for an evaluator. */
trait PartitionEvaluatorFactory[T, U] extends Serializable {
  def createEvaluator(): PartitionEvaluator[T, U]
}
