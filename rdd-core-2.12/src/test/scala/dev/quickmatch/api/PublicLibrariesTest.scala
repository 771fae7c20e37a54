package dev.quickmatch.api

import com.holdenkarau.spark.testing.RDDComparisons
import com.holdenkarau.spark.testing.SharedSparkContext
import htsjdk.samtools.SAMFileHeader.SortOrder
import htsjdk.samtools.SAMFileWriterFactory
import htsjdk.samtools.SAMRecord
import htsjdk.samtools.SAMRecordSetBuilder
import htsjdk.samtools.SamReaderFactory
import org.apache.spark.api.java.JavaSparkContext
import org.assertj.core.api.Assertions.assertThat
import org.disq_bio.disq.HtsjdkReadsRdd
import org.disq_bio.disq.HtsjdkReadsRddStorage
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.io.TempDir
import org.scalatest.Args
import org.scalatest.events.TestFailed
import org.scalatest.funsuite.AnyFunSuite

import java.nio.file.Path
import scala.collection.JavaConverters._
import scala.collection.mutable

/** Libraries that were compiled against Spark 3, with this artifact in the place of Spark's. */
class PublicLibrariesTest {
  @Test
  def aSuiteOnTheSharedContextOfSparkTestingBasePasses(): Unit = {
    val failures = mutable.Buffer[String]()
    val suite = new AnyFunSuite with SharedSparkContext with RDDComparisons {
      test("words") {
        val counts = sc.parallelize(List("a b", "b")).flatMap(_.split(" ")).map(_ -> 1).reduceByKey(_ + _)
        assertRDDEquals(sc.parallelize(List("b" -> 2, "a" -> 1)), counts)
        assertRDDEqualsWithOrder(sc.parallelize(List("a" -> 1, "b" -> 2)), counts.sortBy(_._1))
      }
      test("a wrong expectation")(assertRDDEquals(sc.parallelize(List(1)), sc.parallelize(List(2))))
    }

    suite
      .run(
        None,
        Args(event =>
          Some(event).collect { case failed: TestFailed => failures += s"${failed.testName}: ${failed.message}" }))
      .waitUntilCompleted()

    assertThat(failures.mkString("\n")).matches("a wrong expectation: .*")
  }

  @Test
  def disqReadsAndWritesABamFile(@TempDir folder: Path): Unit = {
    val reads = new SAMRecordSetBuilder(true, SortOrder.coordinate)
    (1 to 3000).foreach(n => reads.addFrag(s"read$n", n % 3, n * 10, n % 2 == 0))
    val (input, output) = (folder.resolve("in.bam"), folder.resolve("out.bam"))
    val writer = new SAMFileWriterFactory().makeBAMWriter(reads.getHeader, true, input)
    reads.forEach(writer.addAlignment(_))
    writer.close()

    val sc = new JavaSparkContext("local[2]", "disq")
    try {
      val storage = HtsjdkReadsRddStorage.makeDefault(sc).splitSize(20000)
      val all = storage.read(input.toString)
      assertThat(all.getReads.getNumPartitions).isGreaterThan(1)
      val forward = all.getReads.rdd.filter(!_.getReadNegativeStrandFlag)
      storage.write(new HtsjdkReadsRdd(all.getHeader, forward.toJavaRDD()), output.toString)
    } finally sc.stop()

    def text(records: java.lang.Iterable[SAMRecord]) =
      records.asScala.filter(!_.getReadNegativeStrandFlag).map(_.getSAMString).mkString
    val reader = SamReaderFactory.makeDefault().open(output)
    try assertThat(reader.iterator.asScala.map(_.getSAMString).mkString).isEqualTo(text(reads)).hasLineCount(1500)
    finally reader.close()
  }
}
