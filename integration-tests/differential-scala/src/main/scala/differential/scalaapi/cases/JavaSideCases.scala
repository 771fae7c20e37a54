package differential.scalaapi.cases

import differential.cases.Session
import differential.scalaapi.Show._
import org.apache.hadoop.io.LongWritable
import org.apache.hadoop.io.Text
import org.apache.hadoop.mapred
import org.apache.hadoop.mapreduce.lib.input
import org.apache.spark.SparkContext
import org.apache.spark.api.java._
import org.apache.spark.rdd.HadoopRDD
import org.apache.spark.rdd.NewHadoopRDD
import org.apache.spark.rdd.RDD

/** How Scala programs reach the Java API, and come back. */
final class JavaSideCases(session: Session) extends Cases(session) {
  override def run(): Unit = {
    check("toJavaRDD") {
      val wrapped = numbers(3, 2).toJavaRDD()
      (
        wrapped.collect(),
        wrapped.classTag.toString,
        exact(wrapped.filter(_ > 1).rdd),
        exact(wrapped.map[Int](_ + 1).rdd))
    }
    check("JavaRDD") {
      val source = numbers(3, 2)
      (
        new JavaRDD(source).rdd eq source,
        JavaRDD.toRDD(JavaRDD.fromRDD(source)) eq source,
        JavaRDD.fromRDD(source).glom().collect())
    }
    check("JavaPairRDD") {
      val wrapped = new JavaPairRDD(left)
      (
        List(wrapped.kClassTag, wrapped.vClassTag, wrapped.classTag).map(_.toString),
        placed(JavaPairRDD.toRDD(JavaPairRDD.fromRDD(left).reduceByKey(_ + _))),
        exact(wrapped.values().rdd),
        JavaPairRDD.fromJavaRDD(left.toJavaRDD()).keys().collect())
    }
    check("JavaDoubleRDD") {
      val wrapped = new JavaDoubleRDD(rdd(1, 1.5, 2.5))
      (
        wrapped.sum(),
        wrapped.classTag.toString,
        exact(wrapped.srdd),
        exact(JavaDoubleRDD.toRDD(JavaDoubleRDD.fromRDD(rdd(1, 0.5)))))
    }
    check("JavaHadoopRDD") {
      val path = folder("a" -> "1\n2\n")
      val old: RDD[_] = sc.hadoopFile[LongWritable, Text, mapred.TextInputFormat](path)
      val recent: RDD[_] = sc.newAPIHadoopFile[LongWritable, Text, input.TextInputFormat](path)
      val (oldInJava, recentInJava) = (
        new JavaHadoopRDD(old.asInstanceOf[HadoopRDD[LongWritable, Text]]),
        new JavaNewHadoopRDD(recent.asInstanceOf[NewHadoopRDD[LongWritable, Text]]))
      (oldInJava.count(), oldInJava.kClassTag.toString, recentInJava.count(), recentInJava.vClassTag.toString)
    }
    check("default arguments of the Java API") {
      val indexed = numbers(2, 2)
        .toJavaRDD()
        .mapPartitionsWithIndex[Integer]((index, _) => java.util.Collections.singleton(index).iterator)
      (indexed.collect(), new JavaPairRDD(left).countByKeyApprox(timeout = 30000).getFinalValue().size)
    }
    check("union through the Java API") {
      val (plain, keyed, doubles) = (numbers(1, 1).toJavaRDD(), new JavaPairRDD(right), new JavaDoubleRDD(rdd(1, 0.5)))
      val context = session.context
      (
        exact(context.union(plain, plain).rdd),
        exact(context.union(keyed, keyed).values().rdd),
        exact(context.union(doubles, doubles).srdd))
    }
    check("JavaSparkContext") {
      val back: SparkContext = JavaSparkContext.toSparkContext(JavaSparkContext.fromSparkContext(sc))
      (back eq sc, JavaSparkContext.jarOfClass(getClass).length, JavaSparkContext.jarOfObject("").length)
    }
  }
}
