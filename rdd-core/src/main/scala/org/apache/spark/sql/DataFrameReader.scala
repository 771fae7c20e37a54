package org.apache.spark.sql

import org.apache.spark.SparkContext
import org.apache.spark.api.java.JavaRDD
import org.apache.spark.rdd.RDD

import scala.annotation.varargs

/** Reads lines as `SparkContext.textFile` does, in its partitions. A missing file is reported at once. */
class DataFrameReader private[sql] (sc: SparkContext) {
  def textFile(path: String): Dataset[String] = textFile(List(path): _*)

  @varargs def textFile(paths: String*): Dataset[String] =
    new Dataset(sc.union(paths.map(path => sc.textFile(path))))

  def text(path: String): Dataset[Row] = text(List(path): _*)

  /** Each line is a row with one column, `value`. */
  @varargs def text(paths: String*): Dataset[Row] = new Dataset(textFile(paths: _*).rdd.map[Row](TextRow))
}

/** Lines on their way to an RDD. It has no operations of its own. */
class Dataset[T] private[sql] (val rdd: RDD[T]) extends Serializable {
  def toJavaRDD: JavaRDD[T] = rdd.toJavaRDD()

  def javaRDD: JavaRDD[T] = toJavaRDD
}
