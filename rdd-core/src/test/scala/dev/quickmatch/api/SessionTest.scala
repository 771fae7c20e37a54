package dev.quickmatch.api

import org.apache.hadoop.io.Text
import org.apache.spark.SparkEnv
import org.apache.spark.deploy.SparkHadoopUtil
import org.apache.spark.serializer.KryoSerializer
import org.apache.spark.sql.SparkSession
import org.apache.spark.util.SizeEstimator
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.Assertions._
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.io.TempDir

import java.io.ByteArrayInputStream
import java.io.ObjectInputStream
import java.nio.file.Files
import java.nio.file.Path

/** `SparkSession`, and the helpers that production jobs lean on. */
class SessionTest {
  private def builder = SparkSession.builder().master("local[2]").config("spark.ui.enabled", false)

  @AfterEach def stop(): Unit = SparkSession.getDefaultSession.foreach(_.stop())

  @Test def aSessionIsSharedUntilItIsStopped(): Unit = {
    val first = builder.appName("first").getOrCreate()
    assertSame(first, builder.config("spark.own", 7L).getOrCreate())
    assertEquals(("7", "first"), (first.conf.get("spark.own"), first.sparkContext.appName))
    first.close()

    assertEquals(None, SparkSession.getActiveSession)
    assertEquals(3L, builder.getOrCreate().sparkContext.parallelize(1 to 3).count())
  }

  @Test def textIsReadAsLinesOrRows(@TempDir folder: Path): Unit = {
    val read = builder.getOrCreate().read
    val (a, b) =
      (Files.writeString(folder.resolve("a"), "1\n2\n").toString, Files.writeString(folder.resolve("b"), "3").toString)

    assertEquals(List("1", "2", "3"), read.textFile(a, b).rdd.collect().toList)
    assertEquals(
      List(("[3]", "3", "3")),
      read.text(b).rdd.map(row => (s"$row", row.getString(0), row.getAs[String]("value"))).collect().toList)
    assertTrue(assertThrows(classOf[Exception], () => read.textFile(a + "x")).getMessage.contains("ax"))
  }

  @Test def theSerialisersServeTheProgram(): Unit = {
    val sc = builder
      .config("spark.serializer", classOf[KryoSerializer].getName)
      .config("spark.kryo.classesToRegister", "org.apache.spark.absent.Message,[Lorg.apache.spark.absent.Row;")
      .getOrCreate()
      .sparkContext

    val copies = sc.parallelize(List("x")).map { text =>
      val kryo = SparkEnv.get.serializer.newInstance()
      kryo.deserialize[List[Text]](kryo.serialize(List(new Text(text)))).toString
    }
    assertEquals("List(x)", copies.first())
    val standard = SparkEnv.get.closureSerializer.newInstance().serialize(Some(1)).array
    assertEquals(Some(1), new ObjectInputStream(new ByteArrayInputStream(standard)).readObject())
  }

  @Test def aTaskFindsHadoopsSettingsAndSizes(): Unit = {
    val sc = builder.config("spark.hadoop.own.key", "set").getOrCreate().sparkContext

    val found = sc.parallelize(List(1)).map(_ => SparkHadoopUtil.get.newConfiguration(SparkEnv.get.conf).get("own.key"))
    assertEquals("set", found.first())
    assertEquals(8016.0, SizeEstimator.estimate(new Array[Long](1000)).toDouble, 16)
  }
}
