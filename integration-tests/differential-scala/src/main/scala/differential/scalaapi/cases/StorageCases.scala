package differential.scalaapi.cases

import differential.cases.Session
import differential.scalaapi.Show._
import java.io.ByteArrayInputStream
import java.io.ByteArrayOutputStream
import java.io.ObjectInputStream
import java.io.ObjectOutputStream
import org.apache.spark.Dependency
import org.apache.spark.NarrowDependency
import org.apache.spark.OneToOneDependency
import org.apache.spark.RangeDependency
import org.apache.spark.ShuffleDependency
import org.apache.spark.rdd.RDD
import org.apache.spark.storage.StorageLevel
import org.apache.spark.storage.StorageLevel._

/** Caching, checkpoints, and what an RDD says of itself. */
final class StorageCases(session: Session) extends Cases(session) {
  override def run(): Unit = {
    check("cache") {
      val computed = sc.longAccumulator
      val cached = numbers(3, 2).map { n => computed.add(1); n }.cache()
      (
        cached.count(),
        cached.count(),
        computed.value,
        cached.getStorageLevel,
        sc.getPersistentRDDs(cached.id) eq cached)
    }
    check("persist and unpersist") {
      val stored = numbers(3, 2).persist(DISK_ONLY)
      (
        outcome(stored.persist().id),
        stored.unpersist().getStorageLevel,
        sc.getPersistentRDDs.contains(stored.id),
        stored.persist().unpersist(true).count())
    }
    check("getRDDStorageInfo") {
      val stored = numbers(3, 2).setName("stored").persist(DISK_ONLY)
      stored.count()
      def info = sc.getRDDStorageInfo.find(_.id == stored.id)
      (
        eventually(info.exists(_.numCachedPartitions == 2)),
        info.map(i =>
          (
            i.name,
            i.numPartitions,
            i.storageLevel,
            i.isCached,
            i.memSize,
            i.diskSize > 0,
            i.callSite.contains("Cases.scala"))))
    }
    check("RDDInfo is the program's to change") {
      val stored = numbers(1, 1).cache()
      stored.count()
      eventually(sc.getRDDStorageInfo.exists(_.id == stored.id))
      val info = sc.getRDDStorageInfo.find(_.id == stored.id).get
      info.name = "other"
      info.storageLevel = DISK_ONLY
      info.numCachedPartitions = 0
      info.memSize = 1
      info.diskSize = 2
      (info.name, info.storageLevel, info.isCached, info.memSize, info.diskSize, stored.name)
    }
    check("checkpoint") {
      val marked = left.reduceByKey(_ + _)
      marked.checkpoint()
      val before = (marked.isCheckpointed, marked.getCheckpointFile)
      (
        before,
        placed(marked),
        marked.isCheckpointed,
        marked.getCheckpointFile.map(_.startsWith(sc.getCheckpointDir.get)))
    }
    check("dependencies after a checkpoint") {
      val marked = numbers(1, 1).map(_ + 1)
      marked.checkpoint()
      (marked.count(), marked.dependencies.size)
    }
    check("localCheckpoint") {
      val marked = numbers(3, 2).map(_ + 1).localCheckpoint()
      (exact(marked), marked.isCheckpointed, marked.getCheckpointFile, marked.getStorageLevel)
    }
    check("cleanShuffleDependencies") {
      val sums = left.reduceByKey(_ + _)
      (sums.count(), sums.cleanShuffleDependencies(), sums.cleanShuffleDependencies(blocking = true))
    }
    check("name") {
      val named = numbers(1, 1)
      val before = named.name
      named.name = "assigned"
      (
        before,
        named.name,
        named.setName("set").name,
        named.toString.startsWith("set "),
        named.toDebugString.contains("set"))
    }
    check("id and context") {
      val first = numbers(1, 1)
      (first.map(_ + 1).id > first.id, first.context eq sc, first.sparkContext eq sc)
    }
    check("dependencies of narrow operations") {
      val source = rdd(2, "a", "b")
      (
        dependencies(source),
        dependencies(source.map(_ + "!")),
        source.filter(_.nonEmpty).dependencies.head.rdd eq source,
        dependencies(source.zip(source)))
    }
    check("dependencies of a range")(numbers(1, 1).dependencies.size)
    check("dependencies of a union")(dependencies(numbers(4, 2) ++ numbers(1, 1)))
    check("dependencies of coalesce")(dependencies(numbers(4, 4).coalesce(2)))
    check("dependencies of cartesian")(dependencies(numbers(2, 2).cartesian(numbers(2, 2))))
    check("dependencies of a shuffle")(dependencies(left.reduceByKey(_ + _, 2)))
    check("shuffles in a lineage") {
      def shuffles(rdd: RDD[_]): Int =
        rdd.dependencies.map(d => shuffles(d.rdd) + (if (d.isInstanceOf[ShuffleDependency[_, _, _]]) 1 else 0)).sum
      val sums = left.reduceByKey(_ + _, 2)
      List[RDD[_]](sums.mapValues(_ + 1), sums.groupByKey(2), sums.join(right, 2), left.distinct(), left.repartition(2))
        .map(shuffles)
    }
    check("preferredLocations")(left.preferredLocations(left.partitions(0)))

    check("StorageLevel constants") {
      List(
        NONE,
        DISK_ONLY,
        DISK_ONLY_2,
        DISK_ONLY_3,
        MEMORY_ONLY,
        MEMORY_ONLY_2,
        MEMORY_ONLY_SER,
        MEMORY_ONLY_SER_2,
        MEMORY_AND_DISK,
        MEMORY_AND_DISK_2,
        MEMORY_AND_DISK_SER,
        MEMORY_AND_DISK_SER_2,
        OFF_HEAP,
        new StorageLevel()
      )
        .map(l =>
          (l.useDisk, l.useMemory, l.useOffHeap, l.deserialized, l.replication, l.isValid, l.toInt, l.description))
    }
    check("StorageLevel.apply") {
      (StorageLevel(true, true, false, false, 3), StorageLevel(true, false, false) == DISK_ONLY, StorageLevel(5, 2))
    }
    check("StorageLevel.fromString")((fromString("DISK_ONLY_2"), outcome(fromString("disk"))))
    check("StorageLevel from a stream") {
      val bytes = new ByteArrayOutputStream()
      val out = new ObjectOutputStream(bytes)
      MEMORY_AND_DISK_2.writeExternal(out)
      out.close()
      StorageLevel(new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray)))
    }
  }

  private def dependencies(rdd: RDD[_]) = rdd.dependencies.map(describe(_, rdd.getNumPartitions))

  private def describe(dependency: Dependency[_], partitions: Int): Any = dependency match {
    case shuffle: ShuffleDependency[_, _, _] =>
      ("shuffle", shuffle.partitioner.numPartitions, shuffle.rdd.getNumPartitions, shuffle.shuffleId >= 0)
    case narrow: NarrowDependency[_] =>
      (
        narrow.isInstanceOf[OneToOneDependency[_]],
        narrow.isInstanceOf[RangeDependency[_]],
        (0 until partitions).map(narrow.getParents))
    case other => other
  }
}
