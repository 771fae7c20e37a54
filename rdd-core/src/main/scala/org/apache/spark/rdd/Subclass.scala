package org.apache.spark.rdd

import dev.quickmatch.codec.closure.JavaSerial
import dev.quickmatch.driver.operations.CustomRdd
import dev.quickmatch.driver.operations.RddHandle
import dev.quickmatch.plan.KeyPartitioner
import org.apache.spark.NarrowDependency
import org.apache.spark.Partition
import org.apache.spark.ScalaVersion._
import org.apache.spark.SparkContext
import org.apache.spark.TaskContext
import org.apache.spark.api.java.function.{Function => JavaFunction}

import java.io.IOException
import java.util.{Iterator => JavaIterator}
import java.util.{LinkedHashMap => JavaMap}
import java.util.{List => JavaList}
import scala.collection.mutable

/** Tells the engine about a subclass of `RDD`. */
private final class Subclass(rdd: RDD[_], sc: SparkContext) extends CustomRdd(sc.driver.rdds) {
  override protected def partitions(): Int = rdd.partitions.length

  /** A `val` that overrides `partitioner` is still null while its class is under construction. */
  override protected def partitioner(): KeyPartitioner = Option(rdd.partitioner).flatten.orNull

  override protected def compute(): JavaFunction[AnyRef, JavaIterator[_]] = new Subclass.Compute(rdd)

  override protected def forgetParents(): Unit = rdd.markCheckpointed()

  /**
   * A task is told in advance which partitions of other RDDs it may read: those that the dependencies name, and those
   * whose `Partition` objects its own holds. Libraries often wrap an RDD in that way, and declare no dependency on it.
   */
  override protected def parts(): JavaList[CustomRdd.Part] = {
    val own = rdd.partitions
    val narrow = rdd.dependencies.collect { case dependency: NarrowDependency[_] => dependency }
    val held = othersAmong(Subclass.heldBy(rdd))
    own.toList.map { partition =>
      val inside = Subclass.heldBy(partition)
      val declared = for {
        dependency <- narrow
        index <- dependency.getParents(partition.index) if index >= 0 && index < dependency.rdd.getNumPartitions
      } yield (dependency.rdd.engineRdd, index)
      val wrapped = for {
        other <- held ++ othersAmong(inside)
        listed <- other.listedPartitions.toList
        candidate <- inside.collect { case found: Partition => found }
        if listed.isDefinedAt(candidate.index) && (listed(candidate.index) eq candidate)
      } yield (other.engineRdd, candidate.index)
      val hosts = rdd.preferredLocations(partition).map(Subclass.hostOf)
      new CustomRdd.Part(partition, hosts.asJava, Subclass.byParent(declared ++ wrapped))
    }.asJava
  }

  private def othersAmong(objects: List[AnyRef]): List[RDD[_]] =
    objects.collect { case other: RDD[_] if other ne rdd => other }
}

private object Subclass {
  private val OnExecutor = "executor_([^_]+)_.*".r
  private val InHdfsCache = "hdfs_cache_(.+)".r

  def register(rdd: RDD[_], sc: SparkContext): RddHandle = {
    val handle = new Subclass(rdd, sc).handle
    val name = rdd.getClass.getName
    handle.attributes.kind = name.substring(name.lastIndexOf('.') + 1).replaceFirst("^.*\\$(?=[A-Z])", "")
    handle
  }

  /** The RDDs and partitions that a task's copy of the object holds, itself included. */
  private def heldBy(root: AnyRef): List[AnyRef] = {
    val found = List.newBuilder[AnyRef]
    try {
      JavaSerial.visit(
        root,
        (held: AnyRef) => if (held.isInstanceOf[Partition] || held.isInstanceOf[RDD[_]]) found += held)
    } catch {
      case _: IOException => () // The job that ships the object reports it, with the path to the field.
    }
    found.result()
  }

  private def byParent(reads: Seq[(RddHandle, Int)]): JavaMap[RddHandle, Array[Int]] = {
    val indexes = mutable.LinkedHashMap.empty[RddHandle, mutable.LinkedHashSet[Int]]
    for ((parent, index) <- reads) indexes.getOrElseUpdate(parent, mutable.LinkedHashSet.empty) += index
    val result = new JavaMap[RddHandle, Array[Int]]
    for ((parent, all) <- indexes) result.put(parent, all.toArray)
    result
  }

  private def hostOf(location: String): String = location match {
    case OnExecutor(host) => host
    case InHdfsCache(host) => host
    case host => host
  }

  @SerialVersionUID(1L)
  private final class Compute(rdd: RDD[_]) extends JavaFunction[AnyRef, JavaIterator[_]] {
    override def call(split: AnyRef): JavaIterator[_] =
      rdd.compute(split.asInstanceOf[Partition], TaskContext.get()).asJava
  }
}
