package dev.quickmatch.api

import org.apache.spark._
import org.apache.spark.rdd.RDD
import org.apache.spark.rdd.ShuffledRDD
import org.apache.spark.util.LongAccumulator
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.Assertions._
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.io.TempDir

import java.nio.file.Path

/** What the differential test cannot see of subclasses of `RDD`: when their code runs, and the errors. */
class SubclassesTest {
  import SubclassesTest._

  private val sc = new SparkContext(
    new SparkConf().setMaster("local[2]").setAppName("t").set("spark.ui.enabled", "false"))

  @AfterEach def stop(): Unit = sc.stop()

  private def failure(body: => Any): String = assertThrows(classOf[SparkException], () => body).getMessage

  @Test def aParentIsReadThroughItsCache(): Unit = {
    val computed = sc.longAccumulator
    val doubled = new Doubled(new Tens(sc, 3, computed).cache())
    assertEquals(List(0, 20, 40), doubled.collect().toList)
    assertEquals(60, doubled.reduce(_ + _))
    assertEquals(3L, computed.sum)
  }

  @Test def aCheckpointClearsTheDependencies(@TempDir folder: Path): Unit = {
    sc.setCheckpointDir(folder.toString)
    val computed = sc.longAccumulator
    val doubled = new Doubled(new Tens(sc, 3, computed))
    doubled.checkpoint()
    assertEquals(List(0, 40, 80), new Doubled(doubled).collect().toList)
    assertEquals(3L, doubled.count())
    assertNull(doubled.prev)
    assertEquals(3L, computed.sum)
  }

  @Test def aParentMayBeYoungerThanItsChildAndHaveShuffles(): Unit = {
    val sums = new Wrapping(sc).map(pair => (pair._2 % 2, pair._2)).reduceByKey(_ + _)
    assertEquals(Map(0 -> 30, 1 -> 25), sums.collectAsMap())
  }

  @Test def nothingIsAskedOfASubclassBeforeAJobNeedsIt(): Unit = {
    val mapped = new Tens(sc, -1, null).map(_ + 1).filter(_ > 0).cache()
    assertThrows(classOf[NegativeArraySizeException], () => mapped.count())
  }

  @Test def aPartitionThatNoDependencyNamesIsRefusedAndNotMistakenForAnother(): Unit = {
    val message = failure(new Shifted(sc.parallelize(List(1, 2), 2)).collect())
    assertTrue(message.contains("Name that partition in getDependencies"), message)
  }

  @Test def aFieldThatCannotBeSerialisedIsNamed(): Unit = {
    val message = failure(new Holding(sc).count())
    assertTrue(
      message.contains("Holding.thread (java.lang.Thread)") && message.contains("SubclassesTest.scala"),
      message)
  }

  @Test def aShuffledRddIsConfiguredAfterItIsMade(): Unit = {
    val shuffled = new ShuffledRDD[Int, Int, Int](sc.parallelize(List(3, 1, 2, 1).map((_, 1))), new HashPartitioner(1))
    shuffled.setKeyOrdering(Ordering.Int.reverse).setAggregator(Aggregator(identity, _ + _, _ + _))
    assertEquals(List((3, 1), (2, 1), (1, 2)), shuffled.collect().toList)
    assertFalse(shuffled.toDebugString.contains(".java"), shuffled.toDebugString)
  }

  @Test def aReturnInAFunctionIsExplained(): Unit = {
    def firstEven(): Int = {
      sc.parallelize(1 to 4).foreach(n => if (n % 2 == 0) return n): @scala.annotation.nowarn
      0
    }
    val message = failure(firstEven())
    assertTrue(message.contains("Leave out the return") && message.contains("foreach at SubclassesTest.scala"), message)
  }

  @Test def listenersMayBeScalaFunctions(): Unit = {
    val calls = sc.longAccumulator
    sc.parallelize(1 to 2, 2).foreachPartition { _ =>
      TaskContext.get().addTaskCompletionListener[Unit](_ => calls.add(1))
      TaskContext.get().addTaskFailureListener((_, _) => calls.add(100))
      val linked = classOf[TaskContext].getMethod("addTaskCompletionListener", classOf[Function1[_, _]])
      linked.invoke(TaskContext.get(), (_: TaskContext) => calls.add(10))
    }
    assertEquals(22L, calls.sum)
  }
}

object SubclassesTest {
  case class Part(index: Int) extends Partition

  class Tens(sc: SparkContext, parts: Int, computed: LongAccumulator) extends RDD[Int](sc, Nil) {
    override def getPartitions: Array[Partition] = new Array[Int](parts).indices.map(Part(_)).toArray

    override def compute(split: Partition, context: TaskContext): Iterator[Int] = {
      computed.add(1)
      Iterator(split.index * 10)
    }
  }

  class Doubled(var prev: RDD[Int]) extends RDD[Int](prev) {
    override def getPartitions: Array[Partition] = prev.partitions

    override def compute(split: Partition, context: TaskContext): Iterator[Int] =
      firstParent[Int].iterator(split, context).map(_ * 2)

    override def clearDependencies(): Unit = prev = null
  }

  /** It declares no dependency. */
  class Wrapping(sc: SparkContext) extends RDD[(Int, Int)](sc, Nil) {
    private lazy val inner = context.parallelize(1 to 10).map(n => (n, n)).reduceByKey(_ + _, 3)

    override def getPartitions: Array[Partition] = inner.partitions

    override def compute(split: Partition, context: TaskContext): Iterator[(Int, Int)] = inner.iterator(split, context)
  }

  class Shifted(prev: RDD[Int]) extends Doubled(prev) {
    override def compute(split: Partition, context: TaskContext): Iterator[Int] =
      super.compute(Part(1 - split.index), context)
  }

  class Holding(sc: SparkContext) extends Tens(sc, 1, null) {
    val thread = new Thread
  }
}
