package differential.scalaapi.cases

import differential.cases.Session
import differential.scalaapi.OwnRDDs
import differential.scalaapi.Show._
import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.fs.Path
import org.apache.hadoop.io.LongWritable
import org.apache.hadoop.io.Text
import org.apache.hadoop.io.compress.GzipCodec
import org.apache.hadoop.mapred
import org.apache.hadoop.mapred.JobConf
import org.apache.hadoop.mapreduce.Job
import org.apache.hadoop.mapreduce.lib.input
import org.apache.hadoop.mapreduce.lib.output
import org.apache.spark.InterruptibleIterator
import org.apache.spark.Partition
import org.apache.spark.SparkContext
import org.apache.spark.SerializableWritable
import org.apache.spark.TaskContext
import org.apache.spark.rdd.HadoopRDD
import org.apache.spark.rdd.NewHadoopRDD
import org.apache.spark.rdd.RDD
import org.apache.spark.util.SerializableConfiguration

/** Hadoop's formats, in its old API and its new one. */
final class HadoopCases(session: Session) extends Cases(session) {
  private type Lines = RDD[(LongWritable, Text)]
  private type OldOutput = mapred.TextOutputFormat[String, String]
  private type NewOutput = output.TextOutputFormat[String, String]

  private val (offset, text) = (classOf[LongWritable], classOf[Text])
  private val (oldInput, newInput) = (classOf[mapred.TextInputFormat], classOf[input.TextInputFormat])
  private lazy val file = folder("lines" -> "a;b\ncc\nddd\n") + "/lines"

  override def run(): Unit = {
    reads()
    subclasses()
    saves()
  }

  private def reads(): Unit = {
    check("hadoopFile") {
      List(
        sc.hadoopFile(file, oldInput, offset, text),
        sc.hadoopFile[LongWritable, Text, mapred.TextInputFormat](file),
        sc.hadoopFile[LongWritable, Text, mapred.TextInputFormat](file, 3)
      ).map(show)
    }
    check("hadoopRDD")(show(sc.hadoopRDD(oldConf, oldInput, offset, text)))
    check("newAPIHadoopFile") {
      List(
        sc.newAPIHadoopFile[LongWritable, Text, input.TextInputFormat](file),
        sc.newAPIHadoopFile(file, newInput, offset, text),
        sc.newAPIHadoopFile(file, newInput, offset, text, newConf)
      ).map(show)
    }
    check("newAPIHadoopRDD")(show(sc.newAPIHadoopRDD(newConf, newInput, offset, text)))
    check("SerializableConfiguration") {
      val carried = new SerializableConfiguration(new Configuration(false))
      carried.value = newConf
      numbers(1, 1).map(_ => carried.value.get("textinputformat.record.delimiter")).first()
    }
    check("SerializableWritable") {
      val carried = new SerializableWritable(new Text("a"))
      carried.t = new Text(carried.t.toString + "b")
      numbers(1, 1).map(_ => (carried.value.toString, carried.toString)).first()
    }
  }

  private def subclasses(): Unit = {
    check("HadoopRDD") {
      val read = new HadoopRDD(sc, oldConf, oldInput, offset, text, 2)
      (
        show(read),
        read.getConf.get("mapreduce.input.fileinputformat.inputdir").endsWith("lines"),
        read.preferredLocations(read.partitions(0)))
    }
    check("HadoopRDD with a broadcast configuration") {
      val path = file
      val conf = sc.broadcast(new SerializableConfiguration(sc.hadoopConfiguration))
      show(
        new HadoopRDD(
          sc,
          conf,
          Some((job: JobConf) => mapred.FileInputFormat.setInputPaths(job, path)),
          oldInput,
          offset,
          text,
          1))
    }
    check("HadoopRDD with input splits") {
      exact(
        sc.hadoopFile(file, oldInput, offset, text)
          .asInstanceOf[HadoopRDD[LongWritable, Text]]
          .mapPartitionsWithInputSplit { (split, lines) =>
            lines.map(line => (split.asInstanceOf[mapred.FileSplit].getPath.getName, split.getLength, line._2.toString))
          })
    }
    check("NewHadoopRDD") {
      val read = new NewHadoopRDD(sc, newInput, offset, text, newConf)
      (show(read), read.getConf.get("textinputformat.record.delimiter"))
    }
    check("NewHadoopRDD with input splits") {
      exact(
        sc.newAPIHadoopFile(file, newInput, offset, text)
          .asInstanceOf[NewHadoopRDD[LongWritable, Text]]
          .mapPartitionsWithInputSplit(
            (split, lines) =>
              lines.map(line => (split.asInstanceOf[input.FileSplit].getPath.getName, line._2.toString)),
            true))
    }
    check("a subclass of NewHadoopRDD") {
      show(new HadoopCases.FirstLines(sc, newConf))
    }
    check("a subclass over textFile") {
      (
        exact(new OwnRDDs.Mapped(sc.textFile(file, 2), (_: String).length)),
        exact(new OwnRDDs.Undeclared(sc.textFile(file, 2))))
    }
  }

  private def saves(): Unit = {
    val (key, value) = (classOf[String], classOf[String])
    def words = right.mapValues(_.toString)
    check("saveAsHadoopFile") {
      (
        texts(saved(words.saveAsHadoopFile[OldOutput](_))),
        texts(saved(words.saveAsHadoopFile(_, key, value, classOf[OldOutput]))))
    }
    check("saveAsHadoopFile compressed") {
      List[String => Unit](
        words.saveAsHadoopFile[OldOutput](_, classOf[GzipCodec]),
        words.saveAsHadoopFile(_, key, value, classOf[OldOutput], classOf[GzipCodec]),
        words.saveAsHadoopFile(_, key, value, classOf[OldOutput], new JobConf(), Some(classOf[GzipCodec]))
      ).map(saved).map(path => (names(path), contents(sc.textFile(path))))
    }
    check("saveAsHadoopFile by key")(texts(saved(words.coalesce(1).saveAsHadoopFile[HadoopCases.FilePerKey](_))))
    check("saveAsHadoopDataset") {
      texts(saved { path =>
        val conf = new JobConf()
        conf.setOutputKeyClass(key)
        conf.setOutputValueClass(value)
        conf.setOutputFormat(classOf[OldOutput])
        mapred.FileOutputFormat.setOutputPath(conf, new Path(path))
        words.saveAsHadoopDataset(conf)
      })
    }
    check("saveAsNewAPIHadoopFile") {
      (
        texts(saved(words.saveAsNewAPIHadoopFile[NewOutput](_))),
        texts(saved(words.saveAsNewAPIHadoopFile(_, key, value, classOf[NewOutput]))))
    }
    check("saveAsNewAPIHadoopDataset") {
      texts(saved { path =>
        val job = Job.getInstance()
        job.setOutputFormatClass(classOf[NewOutput])
        output.FileOutputFormat.setOutputPath(job, new Path(path))
        words.saveAsNewAPIHadoopDataset(job.getConfiguration)
      })
    }
  }

  private def oldConf = {
    val conf = new JobConf()
    mapred.FileInputFormat.setInputPaths(conf, file)
    conf
  }

  private def newConf = {
    val conf = new Configuration()
    conf.set(input.FileInputFormat.INPUT_DIR, file)
    conf.set("textinputformat.record.delimiter", ";")
    conf
  }

  private def show(lines: Lines) = exact(lines.map(line => (line._1.get, line._2.toString)))
}

private object HadoopCases {
  final class FilePerKey extends mapred.lib.MultipleTextOutputFormat[String, String] {
    override def generateFileNameForKeyValue(key: String, value: String, name: String): String = s"$key-$name"
  }

  final class FirstLines(sc: SparkContext, conf: Configuration)
      extends NewHadoopRDD(sc, classOf[input.TextInputFormat], classOf[LongWritable], classOf[Text], conf) {
    override def compute(split: Partition, context: TaskContext): InterruptibleIterator[(LongWritable, Text)] =
      new InterruptibleIterator(context, super.compute(split, context).take(1))
  }
}
