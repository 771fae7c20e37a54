package org.apache.spark.api.java

import org.apache.spark.SparkContext

import scala.reflect.ClassTag

/** What Scala's calls to `JavaSparkContext.union` link to. Java cannot declare methods that differ only in their result. */
private[spark] abstract class LinkedUnions {
  def sc(): SparkContext

  def union[T](rdds: Seq[JavaRDD[T]]): JavaRDD[T] = {
    val tag = rdds.headOption.fold(ClassTag[T](classOf[AnyRef]))(_.classTag)
    new JavaRDD(sc().union(rdds.map(_.rdd))(tag), tag)
  }

  def union[K, V](rdds: Seq[JavaPairRDD[K, V]]): JavaPairRDD[K, V] =
    new JavaPairRDD(sc().union(rdds.map(_.rdd)), rdds.headOption.map(_.kClassTag).orNull, rdds.headOption.map(_.vClassTag).orNull)

  def union(rdds: Seq[JavaDoubleRDD]): JavaDoubleRDD =
    new JavaDoubleRDD(sc().union(rdds.map(_.srdd))(ClassTag(java.lang.Double.TYPE)))
}
