package dev.quickmatch.codec

import dev.quickmatch.codec.ScalaKeysTest.Digest
import dev.quickmatch.codec.ScalaRecords._
import org.apache.spark.SparkConf
import org.apache.spark.SparkContext
import org.apache.spark.SparkException
import org.apache.spark.storage.StorageLevel
import org.junit.jupiter.api.Assertions._
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.io.TempDir
import org.junit.jupiter.params.ParameterizedTest
import org.junit.jupiter.params.provider.ValueSource

import java.nio.file.Path
import scala.util.Random

class ScalaRecordsInJobsTest {

  /** Its memory budget is so small that shuffles, groups and sorts spill. */
  private def withContext(serializer: String = "Java", budget: String = "400k")(body: SparkContext => Unit): Unit = {
    val sc = new SparkContext(
      new SparkConf()
        .setMaster("local[2]")
        .setAppName("records")
        .set("spark.ui.enabled", "false")
        .set("spark.serializer", s"org.apache.spark.serializer.${serializer}Serializer")
        .set("quickmatch.memory.budget", budget))
    try body(sc)
    finally sc.stop()
  }

  @ParameterizedTest
  @ValueSource(strings = Array("Java", "Kryo"))
  def recordsSurviveEveryPath(serializer: String, @TempDir folder: Path): Unit = withContext(serializer) { sc =>
    val source = new Random(1)
    val records = (withShapes ++ withoutShapes ++ Seq.fill(1500)(ScalaRecords.random(source, 2))).toVector
    val numbered = sc.parallelize(records.indices.zip(records), 3)
    def assertWhole(copies: Array[(Int, Any)]): Unit = assertEquals(records, copies.toVector.sortBy(_._1).map(_._2))

    assertWhole(numbered.sortByKey(ascending = false).collect())
    assertWhole(numbered.groupBy(_._1 % 7).repartition(2).flatMap(_._2).collect())
    assertWhole(numbered.join(numbered).mapValues(_._2).collect())
    for (level <- Seq(StorageLevel.MEMORY_ONLY_SER, StorageLevel.DISK_ONLY, StorageLevel.OFF_HEAP)) {
      val cached = numbered.map(identity).persist(level)
      assertEquals(records.size.toLong, cached.count())
      assertWhole(cached.collect())
    }
    sc.setCheckpointDir(folder.toString)
    val groups = numbered.groupBy(_._1 % 7)
    groups.checkpoint()
    assertWhole(groups.flatMap(_._2).collect())
    val shared = sc.broadcast(records)
    assertWhole(sc.parallelize(records.indices).map(i => (i, shared.value(i))).collect())

    val keys = withShapes ++ withoutShapes
    val counts = sc.parallelize(keys ++ keys, 3).map((_, 1)).reduceByKey(_ + _).collect()
    assertEquals(keys.distinct.size, counts.length)
    counts.foreach { case (key, count) => assertEquals(2 * keys.count(_ == key), count) }
  }

  @Test def aGroupHasAShape(): Unit = withContext() { sc =>
    val group = sc.parallelize(1 to 10).groupBy(_ % 2).first()
    val settings = new dev.quickmatch.config.Settings(java.util.Collections.emptyMap[String, String])
    val encoder = new Codecs(getClass.getClassLoader, settings).newEncoder()
    encoder.newWriter(ChunkWriter.CHUNK_BYTES, _ => ()).write(group)
    assertFalse(encoder.shape.plain.hasOpaquePart)
  }

  @Test def keysMeetByContentOrAreRefused(): Unit = withContext() { sc =>
    val numbers = sc.parallelize(0 until 100, 4)
    assertEquals(5L, numbers.map(i => Digest("md5", Array((i % 5).toByte))).distinct().count())
    assertEquals(1L, numbers.map(i => if (i % 2 == 0) (1, 2) else new Tuple2[Any, Any](1, 2)).distinct().count())
    val unstable = numbers.map(i => List.fill(if (i == 0) 20000 else 1)(Set(Array(i))))
    val failure = assertThrows(classOf[SparkException], () => unstable.distinct().count())
    assertTrue(failure.getMessage.contains("Set$Set1"), failure.getMessage)
  }

  @Test def numbersOfDifferentClassesMeetOnlyInActions(): Unit = withContext() { sc =>
    val ones = sc.parallelize(Seq[Any](1, 1L, 1.0), 1)
    assertEquals(3L, ones.distinct().count())
    assertEquals(Map(1 -> 3L), ones.countByValue())
    assertEquals(Seq("a", "a", "a"), ones.map((_, "a")).lookup(1L))
  }

  /** Large tables look keys up in batches, in which only a value that cannot change may wait. */
  @Test def aMutablePartOfAnImmutableValueIsCombinedAtOnce(): Unit = withContext(budget = "64m") { sc =>
    val sums = sc
      .parallelize(0 until 60000, 1)
      .mapPartitions { numbers =>
        val reused = Array(0)
        numbers.map { number =>
          reused(0) = number
          (number % 20000, Box(if (number % 3 == 0) Some(reused) else (number, 1)))
        }
      }
      .aggregateByKey(0)(
        (sum, box) =>
          sum + (box.content match {
            case Some(Array(number: Int)) => number
            case other => other.asInstanceOf[(Int, Int)]._1
          }),
        _ + _)
    assertEquals(0L, sums.filter { case (key, sum) => sum != 3 * key + 60000 }.count())
  }
}
