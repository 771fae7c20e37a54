package jobs

import com.esotericsoftware.kryo.Kryo
import com.fasterxml.jackson.databind.ObjectMapper
import com.fasterxml.jackson.module.scala.DefaultScalaModule
import org.apache.avro.LogicalTypes
import org.apache.avro.Schema
import org.apache.avro.mapred.AvroKey
import org.apache.avro.mapreduce.AvroJob
import org.apache.avro.mapreduce.AvroKeyInputFormat
import org.apache.avro.mapreduce.AvroKeyOutputFormat
import org.apache.hadoop.io.NullWritable
import org.apache.hadoop.io.Text
import org.apache.hadoop.mapreduce.Job
import org.apache.spark.RangePartitioner
import org.apache.spark.SerializableWritable
import org.apache.spark.SparkConf
import org.apache.spark.SparkContext
import org.apache.spark.SparkEnv
import org.apache.spark.serializer._
import org.apache.spark.util.SerializableConfiguration
import org.apache.spark.util.SizeEstimator
import org.json4s.jackson.JsonMethods
import org.objenesis.strategy.StdInstantiatorStrategy

import java.io.ByteArrayInputStream
import java.io.ByteArrayOutputStream
import java.io.InputStream
import java.io.OutputStream
import java.nio.ByteBuffer
import scala.collection.parallel.CollectionConverters._
import scala.reflect.ClassTag

/** Prints what it gets from the helpers and libraries that Spark gives every job. It takes a folder. */
object Helpers {
  def main(args: Array[String]): Unit = {
    val folder = args(0)
    withContext(new SparkConf().set("spark.hadoop.colour", "green")) { sc =>
      helpers(sc, folder)
      libraries(sc, folder)
    }
    for (serializer <- List(classOf[KryoWithFewerFields], classOf[ReceiptsAsText])) {
      val conf = new SparkConf()
        .set("spark.serializer", serializer.getName)
        .set("spark.kryo.classesToRegister", "org.apache.spark.util.collection.CompactBuffer")
      withContext(conf)(serialise)
    }
  }

  private def withContext(conf: SparkConf)(body: SparkContext => Unit): Unit = {
    val sc = new SparkContext(conf.setAppName("helpers"))
    try body(sc)
    finally sc.stop()
  }

  private def helpers(sc: SparkContext, folder: String): Unit = {
    val conf = new SerializableConfiguration(sc.hadoopConfiguration)
    val text = new SerializableWritable(new Text("shipped"))
    val shared = sc.broadcast("shared")
    println(
      sc.parallelize(List(1))
        .map(_ => (conf.value.get("colour"), text.value.toString, Unchecked.valueOf(shared)))
        .first())
    val pairs = sc.parallelize((1 to 8).map(_ -> ""), 2)
    println(pairs.partitionBy(new RangePartitioner(2, pairs)).keys.glom().map(_.toList.sorted).collect().toList)
    println(s"${SizeEstimator.estimate(new Array[Long](1000)) / 100} ${Unchecked.hadoopSetting(sc.getConf, "colour")}")

    sc.parallelize(10 to 17, 1).saveAsTextFile(s"$folder/a b")
    println(sc.textFile(s"$folder/a b", 2).map(_ => Unchecked.inputFile.replace(folder, "")).collect().distinct.toList)
    println(sc.parallelize(List(1), 1).map(_ => Unchecked.inputFile).first())
  }

  private def libraries(sc: SparkContext, folder: String): Unit = {
    val used = sc.parallelize(List("""{"a":[1,2]}"""), 1).map { json =>
      List[Any](
        new ObjectMapper().registerModule(DefaultScalaModule).readValue(json, classOf[Map[String, Any]]),
        JsonMethods.compact(JsonMethods.parse(json) \ "a"),
        scala.xml.XML.loadString("<a><b>text</b></a>").text,
        List(1, 2, 3).par.sum,
        org.apache.commons.lang.StringUtils.reverse("two"),
        org.apache.commons.lang3.StringUtils.reverse("three"),
        org.roaringbitmap.RoaringBitmap.bitmapOf(4, 5),
        LogicalTypes.timestampNanos().getName
      ).mkString(" ")
    }
    println(used.first())

    val job = Job.getInstance(sc.hadoopConfiguration)
    AvroJob.setOutputKeySchema(job, Schema.create(Schema.Type.INT))
    job.getConfiguration.setBoolean("mapreduce.output.fileoutputformat.compress", true)
    job.getConfiguration.set(AvroJob.CONF_OUTPUT_CODEC, "xz")
    sc.parallelize(1 to 100, 1)
      .map(n => (new AvroKey(n), NullWritable.get))
      .saveAsNewAPIHadoopFile(
        s"$folder/avro",
        classOf[AvroKey[Int]],
        classOf[NullWritable],
        classOf[AvroKeyOutputFormat[Int]],
        job.getConfiguration)
    println(
      sc.newAPIHadoopFile[AvroKey[Int], NullWritable, AvroKeyInputFormat[Int]](s"$folder/avro").map(_._1.datum).sum())
  }

  private def serialise(sc: SparkContext): Unit = {
    val receipts = sc.parallelize(1 to 4, 2).map(n => (n % 2, new Receipt(n, "secret")))
    println(receipts.groupByKey(2).flatMap(_._2).map(_.toString).collect().sorted.toList)
    val instance = SparkEnv.get.serializer.newInstance()
    val bytes = new ByteArrayOutputStream
    instance.serializeStream(bytes).writeAll(Iterator(new Receipt(5, "secret"), new Receipt(6, "secret"))).close()
    println(instance.deserializeStream(new ByteArrayInputStream(bytes.toByteArray)).asIterator.toList)
  }
}

final class Receipt(val number: Int, val note: String) {
  override def toString: String = s"$number $note"
}

final class KryoWithFewerFields(conf: SparkConf) extends KryoSerializer(conf) {
  override def newKryo(): Kryo = {
    val kryo = super.newKryo()
    kryo.setInstantiatorStrategy(new Kryo.DefaultInstantiatorStrategy(new StdInstantiatorStrategy))
    val fields = new com.esotericsoftware.kryo.serializers.FieldSerializer[Receipt](kryo, classOf[Receipt])
    fields.removeField("note")
    kryo.register(classOf[Receipt], fields)
    kryo
  }
}

/** Java's serialiser, except that a receipt, which that would refuse, travels as its number. */
final class ReceiptsAsText(conf: SparkConf) extends Serializer with Serializable {
  private def pack(value: Any): Any = value match {
    case receipt: Receipt => Symbol(receipt.number.toString)
    case other => other
  }

  private def unpack[T](value: Any): T = (value match {
    case number: Symbol => new Receipt(number.name.toInt, "unpacked")
    case other => other
  }).asInstanceOf[T]

  override def newInstance(): SerializerInstance = new SerializerInstance {
    private val java = new JavaSerializer(conf).newInstance()

    override def serialize[T: ClassTag](t: T): ByteBuffer = java.serialize(pack(t))

    override def deserialize[T: ClassTag](bytes: ByteBuffer): T = unpack[T](java.deserialize[Any](bytes))

    override def deserialize[T: ClassTag](bytes: ByteBuffer, loader: ClassLoader): T =
      unpack[T](java.deserialize[Any](bytes, loader))

    override def serializeStream(s: OutputStream): SerializationStream = new SerializationStream {
      private val out = java.serializeStream(s)

      override def writeObject[T: ClassTag](t: T): SerializationStream = {
        out.writeObject(pack(t))
        this
      }

      override def flush(): Unit = out.flush()

      override def close(): Unit = out.close()
    }

    override def deserializeStream(s: InputStream): DeserializationStream = new DeserializationStream {
      private val in = java.deserializeStream(s)

      override def readObject[T: ClassTag](): T = unpack[T](in.readObject[Any]())

      override def close(): Unit = in.close()
    }
  }
}
