package differential.scalaapi.cases

import differential.cases.Session
import differential.scalaapi.Records.Point
import differential.scalaapi.Show._
import org.apache.avro.Schema
import org.apache.spark.SparkConf

/** `SparkConf`. */
final class ConfCases(session: Session) extends Cases(session) {
  private def blank = new SparkConf(false)

  override def run(): Unit = {
    check("SparkConf reads properties")(new SparkConf().contains("spark.master"))
    check("SparkConf setters") {
      blank
        .setMaster("m")
        .setAppName("n")
        .setSparkHome("h")
        .set("a", "1")
        .setIfMissing("a", "2")
        .set("gone", "")
        .remove("gone")
        .setAll(Map("b" -> "2"))
        .setAll(List("c" -> "3"))
        .getAll
        .sorted
    }
    check("SparkConf jars")(
      (blank.setJars(List("a", null, "b")).get("spark.jars"), blank.setJars(Array("c")).get("spark.jars")))
    check("SparkConf environment") {
      unordered(
        blank
          .setExecutorEnv("A", "1")
          .setExecutorEnv(List("B" -> "2"))
          .setExecutorEnv(Array("C" -> "3"))
          .getExecutorEnv)
    }
    check("SparkConf getters") {
      val conf = blank.set("p.n", "3").set("p.yes", "true")
      (
        conf.get("p.n"),
        conf.get("z", "d"),
        conf.getOption("z"),
        outcome(conf.get("z")),
        conf.getInt("p.n", 0),
        conf.getLong("z", 4),
        conf.getDouble("p.n", 0),
        conf.getBoolean("p.yes", false),
        conf.getAllWithPrefix("p.").sorted,
        conf.clone.toDebugString,
        outcome(conf.getAppId))
    }
    check("SparkConf times") {
      val conf = blank.set("t", "2min")
      (conf.getTimeAsSeconds("t"), conf.getTimeAsSeconds("z", "1h"), conf.getTimeAsMs("t"), conf.getTimeAsMs("z", "5"))
    }
    check("SparkConf sizes") {
      val c = blank.set("s", "3g")
      List(
        c.getSizeAsBytes("s"),
        c.getSizeAsBytes("z", "1k"),
        c.getSizeAsBytes("z", 5),
        c.getSizeAsKb("s"),
        c.getSizeAsKb("z", "7"),
        c.getSizeAsMb("s"),
        c.getSizeAsMb("z", "1t"),
        c.getSizeAsGb("s"),
        c.getSizeAsGb("z", "2048m")
      )
    }
    check("registerAvroSchemas")(blank.registerAvroSchemas(Schema.create(Schema.Type.INT)).getAvroSchema)
    check("registerKryoClasses") {
      val conf = Session.conf
        .registerKryoClasses(Array(classOf[Point], classOf[Array[Point]]))
        .set("spark.kryo.registrationRequired", "true")
      session.restart(conf)
      (
        conf.get("spark.serializer"),
        contents(numbers(4, 2).map(n => ((n % 2, 1L), List(Point(n, 0)))).reduceByKey(_ ++ _)))
    }
  }
}
