package differential.scalaapi.cases

import differential.cases.Session
import differential.scalaapi.Records._
import differential.scalaapi.Show._
import java.io.ByteArrayOutputStream
import java.io.ObjectOutputStream
import org.apache.hadoop.fs.Path
import org.apache.hadoop.io.IntWritable
import org.apache.hadoop.io.NullWritable
import org.apache.hadoop.io.SequenceFile
import org.apache.hadoop.io.Text
import org.apache.hadoop.io.compress.DefaultCodec
import org.apache.hadoop.io.compress.GzipCodec
import org.apache.spark.rdd.SequenceFileRDDFunctions

/** Text, binary, object and sequence files. */
final class FileCases(session: Session) extends Cases(session) {
  private def input = folder("a" -> "1\n2\n3\n", "b" -> "45")

  override def run(): Unit = {
    check("textFile")((contents(sc.textFile(input)), exact(sc.textFile(input + "/a", 3))))
    check("wholeTextFiles")(sc.wholeTextFiles(input).collect().map(file => (session.relative(file._1), file._2)).sorted)
    check("binaryFiles")(unordered(sc.binaryFiles(input).mapValues(_.toArray().length).values.collect()))
    check("binaryRecords")(exact(sc.binaryRecords(input + "/a", 2)))
    check("saveAsTextFile") {
      texts(saved(rdd[Any](2, (1, 2.5), Point(1, 2), Some(List('a')), Day.Sunday, ()).saveAsTextFile(_)))
    }
    check("saveAsTextFile compressed") {
      val path = saved(numbers(3, 2).saveAsTextFile(_, classOf[GzipCodec]))
      (names(path), contents(sc.textFile(path)))
    }
    check("objectFile")(contents(sc.objectFile[Point](saved(numbers(3, 2).map(Point(_, 1)).saveAsObjectFile(_)))))
    check("objectFile of numbers")(contents(sc.objectFile[Double](saved(rdd(1, 1.5, 2.5).saveAsObjectFile(_)), 1)))
    check("objectFile of typed arrays, as Spark writes it") {
      val bytes = new ByteArrayOutputStream()
      new ObjectOutputStream(bytes).writeObject(Array(1, 2))
      val batch = rdd(1, bytes.toByteArray).map((NullWritable.get, _))
      sc.objectFile[Int](saved(batch.saveAsSequenceFile(_))).collect()
    }

    check("sequenceFile of Int and String") {
      val path = saved(left.map(_.swap).saveAsSequenceFile(_))
      (header(path), contents(sc.sequenceFile[Int, String](path)))
    }
    check("sequenceFile of Long and Double") {
      val path = saved(rdd(1, 1L -> 2.5).saveAsSequenceFile(_))
      (header(path), sc.sequenceFile[Long, Double](path, 1).collect())
    }
    check("sequenceFile of Float and Boolean") {
      val path = saved(rdd(1, 1.5f -> true).saveAsSequenceFile(_))
      (
        header(path),
        sc.sequenceFile[Float, Boolean](path).keys.collect(),
        sc.sequenceFile[Float, Boolean](path).values.collect())
    }
    check("sequenceFile of bytes") {
      val path = saved(rdd(1, "a" -> Array[Byte](1, 2, 3), "b" -> Array[Byte](4)).saveAsSequenceFile(_))
      (header(path), sc.sequenceFile[String, Array[Byte]](path).collect())
    }
    check("sequenceFile of Writables") {
      val path = saved(left.map(p => (new Text(p._1), new IntWritable(p._2))).saveAsSequenceFile(_))
      List(
        sc.sequenceFile[Text, IntWritable](path),
        sc.sequenceFile(path, classOf[Text], classOf[IntWritable]),
        sc.sequenceFile(path, classOf[Text], classOf[IntWritable], 1)
      )
        .map(read => contents(read.map(p => (p._1.toString, p._2.get))))
    }
    check("sequenceFile of a Writable and a number") {
      val path = saved(numbers(2, 1).map((NullWritable.get, _)).saveAsSequenceFile(_))
      (header(path), sc.sequenceFile[NullWritable, Int](path).values.collect())
    }
    check("sequenceFile of other types")(sc.sequenceFile[Int, Int](saved(left.saveAsSequenceFile(_))).collect())
    check("saveAsSequenceFile compressed") {
      val path = saved(left.saveAsSequenceFile(_, Some(classOf[DefaultCodec])))
      (header(path), contents(sc.sequenceFile[String, Int](path)))
    }
    check("SequenceFileRDDFunctions") {
      val functions = new SequenceFileRDDFunctions(left, classOf[Text], classOf[Text])(
        (key: String) => new Text(key),
        implicitly,
        (value: Int) => new Text("#" * value),
        implicitly)
      contents(sc.sequenceFile[String, String](saved(functions.saveAsSequenceFile(_))))
    }
  }

  private def header(folder: String) = {
    val reader =
      new SequenceFile.Reader(sc.hadoopConfiguration, SequenceFile.Reader.file(new Path(folder, "part-00000")))
    reader.close()
    (names(folder), reader.getKeyClassName, reader.getValueClassName, reader.getCompressionType.name)
  }
}
