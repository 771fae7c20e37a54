package differential.scalaapi.cases

import differential.TextPartitioner
import differential.cases.Session
import differential.scalaapi.OwnRDDs._
import differential.scalaapi.Records.Point
import differential.scalaapi.Show._
import org.apache.spark.Dependency
import org.apache.spark.HashPartitioner
import org.apache.spark.Partition
import org.apache.spark.Partitioner
import org.apache.spark.SparkContext
import org.apache.spark.TaskContext
import org.apache.spark.rdd.RDD
import org.apache.spark.rdd.UnionRDD
import org.apache.spark.storage.StorageLevel
import org.apache.spark.util.LongAccumulator

/** A program's own subclasses of `RDD`. */
final class SubclassCases(session: Session, prefix: String) extends Cases(session, prefix) {
  import SubclassCases._

  private def source = new Source(sc, List(List(1, 2), Nil, List(3)))

  private def plusOne(rdd: RDD[Int]) = new Mapped(rdd, (_: Int) + 1)

  private def sums = left.reduceByKey(_ + _, 3)

  override def run(): Unit = {
    sources()
    parents()
    storage()
  }

  private def sources(): Unit = {
    check("a source")((exact(source), source.take(1), source.count(), source.dependencies, source.partitions.toList))
    check("a source without partitions")(exact(new Source[Point](sc, Nil)))
    check("a source through operations")(placed(source.keyBy(_ % 2).reduceByKey(_ + _).join(source.keyBy(identity))))
    check("a source beside itself") {
      val one = source
      (
        exact(one.zip(one)),
        exact(one ++ one),
        one.cartesian(one).count(),
        exact(one.coalesce(1)),
        exact(one.zipWithIndex()))
    }
    check("a source says its class")(
      (source.toString.startsWith("Source["), source.map(_ + 1).toDebugString.contains("Source[")))
    check("getPartitions is called late and once") {
      val probe = new Probe(sc)
      val mapped = probe.map(_ + 1).filter(_ > 0)
      (probe.listings, mapped.count(), probe.count(), probe.listings)
    }
    check("getPartitions throws") {
      new Probe(sc) { override def getPartitions: Array[Partition] = Array.fill(Cases.fail())(null) }.map(_ + 1).count()
    }
    check("partitions with wrong indexes")(new Misnumbered(sc).count())
    check("compute throws")(new Mapped(source, (_: Int) => Cases.fail()).coalesce(1).count())
    check("compute is read lazily")(new Endless(sc).map(_ * 2).take(3))
    check("compute sees its task") {
      val closed = sc.longAccumulator
      (exact(new Closing(sc, closed)), closed.value)
    }
    check("a subclass that cannot be serialised")(new Mapped(source, (n: Int) => n + hashCode).count())
    check("a subclass sees its fields as they are at each job") {
      val probe = new Probe(sc)
      val mapped = probe.map(_ + 1)
      val first = mapped.collect()
      probe.record = 7
      (first, mapped.collect())
    }
    check("a subclass logs")(exact(new Logged(source)))
    check("preferred locations") {
      val probe = new Probe(sc)
      (probe.partitions.toList.map(probe.preferredLocations), exact(probe))
    }
    check("a source with a partitioner") {
      val parities = new ByParity(sc)
      (
        placed(parities.reduceByKey(_ + _)),
        parities.lookup(1),
        placed(parities.join(numbers(2, 1).keyBy(_ - 1))),
        shape(parities.mapValues(_ + 1)))
    }
    check("a partitioner saves the shuffle")(exact(new ByParity(sc, misplaced = true).reduceByKey(_ + _)))
  }

  private def parents(): Unit = {
    check("one parent")(exact(plusOne(plusOne(numbers(4, 3).map(_ * 10)).filter(_ > 11))))
    check("a parent after a shuffle")(
      placed(new Mapped(sums, (p: (String, Int)) => (p._1, -p._2), keepsKeys = true).join(right)))
    check("parents of every kind") {
      val a = numbers(4, 2)
      List[RDD[Int]](
        a ++ a,
        a.coalesce(1),
        a.cartesian(a).values,
        a.zip(a).keys,
        a.sortBy(-_),
        a.zipWithIndex().keys,
        sc.emptyRDD[Int],
        a.sample(false, 1))
        .map(parent => exact(plusOne(parent)))
    }
    check("a parent that joins")(
      placed(new Mapped(sums.cogroup(right), (_: (String, (Iterable[Int], Iterable[Int])))._2)))
    check("a narrow dependency")(exact(new Regrouped(numbers(4, 4), List(List(3, 0), Nil, List(0, 0, 1)))))
    check("a narrow dependency on a shuffle")(placed(new Regrouped(sums, List(List(2, 1), List(0)))))
    check("a parent sees its own index") {
      exact(
        new Tail(numbers(3, 3).mapPartitionsWithIndex((index, _) => Iterator((index, TaskContext.getPartitionId())))))
    }
    check("two parents")(exact(new Interleaved(numbers(5, 2), numbers(4, 1).sortBy(-_, numPartitions = 2))))
    check("one parent twice") {
      val parent = numbers(4, 2).sortBy(identity)
      exact(new Interleaved(parent, parent))
    }
    check("a parent that is not declared")(exact(new Undeclared(plusOne(numbers(4, 2).map(_ * 2)))))
    check("a cached parent that is not declared") {
      val computed = sc.longAccumulator
      val wrapper = new Undeclared(counted(computed).cache())
      (exact(wrapper), wrapper.count(), computed.value)
    }
    check("a shuffle that is not declared, but has run") {
      val done = sums
      done.count()
      placed(new Undeclared(done))
    }
    check("a subclass in the place of a subclass")(exact(new Delegating(plusOne(numbers(4, 2)))))
    check("a subclass in the place of map")(exact(new Delegating(numbers(4, 2).map(_ + 1))))
    check("a subclass in the place of a shuffle")(placed(new Delegating(sums)))
    check("a subclass in the place of a cached RDD")(exact(new Delegating(numbers(4, 2).map(_ + 1).cache())))
    check("a subclass of the union of subclasses")(
      exact(new Tail(plusOne(source) ++ new UnionRDD(sc, List(source, source)))))
    check("a subclass through sorting and sampling")(
      (exact(source.sortBy(-_)), source.takeSample(false, 5).sorted, source.toLocalIterator))
    check("a parent that is read in part")(exact(plusOne(new Endless(sc).map(_ * 2)).mapPartitions(_.take(2))))
    check("100 subclasses in a row")(Iterator.iterate[RDD[Int]](source)(plusOne).drop(100).next().collect())
    check("iterator inside a function") {
      val other = numbers(4, 2).map(_ * 10)
      val splits = other.partitions
      exact(numbers(2, 2).mapPartitionsWithIndex((index, _) => other.iterator(splits(1 - index), TaskContext.get())))
    }
  }

  private def storage(): Unit = {
    check("a cached subclass") {
      List(StorageLevel.MEMORY_ONLY, StorageLevel.DISK_ONLY).map { level =>
        val computed = sc.longAccumulator
        val cached = plusOne(counted(computed)).persist(level)
        (exact(cached), plusOne(cached).sum(), computed.value, cached.unpersist(true).count(), computed.value)
      }
    }
    check("a parent cached after the first job") {
      val computed = sc.longAccumulator
      val parent = counted(computed)
      val child = plusOne(parent)
      (child.count(), parent.cache().id > 0, child.count(), child.count(), computed.value)
    }
    check("a checkpointed subclass") {
      val computed = sc.longAccumulator
      val marked = new Regrouped(counted(computed), List(List(1), List(0)))
      marked.checkpoint()
      marked.count()
      computed.reset()
      (
        marked.isCheckpointed,
        exact(marked),
        exact(plusOne(marked)),
        computed.value,
        marked.dependencies.flatMap(_.rdd.dependencies))
    }
    check("a checkpointed parent") {
      val computed = sc.longAccumulator
      val parent = counted(computed)
      parent.checkpoint()
      val child = new Tail(parent)
      child.count()
      computed.reset()
      (parent.isCheckpointed, exact(child), computed.value)
    }
    check("a locally checkpointed subclass") {
      val marked = plusOne(source).localCheckpoint()
      (exact(marked), marked.isCheckpointed, exact(plusOne(marked)))
    }
    check("overridden persist") {
      val computed = sc.longAccumulator
      val blocks = new Blocks(counted(computed).glom()).setName("all").cache()
      (
        blocks.count(),
        exact(blocks),
        computed.value,
        blocks.getStorageLevel,
        blocks.blocks.name,
        sc.getPersistentRDDs.contains(blocks.id),
        blocks.unpersist().blocks.getStorageLevel)
    }
    check("overridden checkpoint") {
      val blocks = new Blocks(numbers(4, 2).glom())
      blocks.checkpoint()
      (blocks.isCheckpointed, exact(blocks), blocks.isCheckpointed, blocks.getCheckpointFile.isDefined, exact(blocks))
    }
    check("a cached parent of a wrapper that is checkpointed") {
      val wrapper = new Undeclared(plusOne(numbers(4, 2)).cache())
      wrapper.checkpoint()
      (exact(wrapper), wrapper.isCheckpointed, exact(wrapper.zip(wrapper)))
    }
    check("overrides as Java sees them") {
      val blocks = new Blocks(numbers(4, 2).glom())
      (blocks.toJavaRDD().cache().count(), blocks.blocks.getStorageLevel)
    }
    check("a checkpoint keeps the partitioner") {
      val marked = new Mapped(left.partitionBy(new TextPartitioner(2)), identity[(String, Int)], keepsKeys = true)
      marked.checkpoint()
      (marked.count(), placed(marked.reduceByKey(_ + _)))
    }
  }

  private def counted(computed: LongAccumulator) = numbers(4, 2).map { n => computed.add(1); n }
}

private object SubclassCases {
  class Probe(sc: SparkContext) extends RDD[Int](sc, Nil) {
    var listings: Int = 0
    var record: Int = 1

    override def getPartitions: Array[Partition] = {
      listings += 1
      slices(List("first.example", "second.example"))
    }

    override def getPreferredLocations(split: Partition): Seq[String] = List(contentOf[String](split))

    override def compute(split: Partition, context: TaskContext): Iterator[Int] = Iterator(record)
  }

  final class Misnumbered(sc: SparkContext) extends Probe(sc) {
    override def getPartitions: Array[Partition] = super.getPartitions.reverse
  }

  final class Endless(sc: SparkContext) extends Probe(sc) {
    override def compute(split: Partition, context: TaskContext): Iterator[Int] = Iterator.from(1)
  }

  final class Closing(sc: SparkContext, closed: LongAccumulator) extends Probe(sc) {
    override def compute(split: Partition, context: TaskContext): Iterator[Int] = {
      context.addTaskCompletionListener[Unit](_ => closed.add(1))
      Iterator(context.partitionId(), if (context eq TaskContext.get()) 1 else 0, if (id >= 0) 1 else 0)
    }
  }

  final class Logged(prev: RDD[Int]) extends Mapped[Int, Int](prev, identity) {
    override protected def getDependencies: Seq[Dependency[_]] = {
      logDebug(s"$logName lists its parents")
      super.getDependencies
    }

    override def compute(split: Partition, context: TaskContext): Iterator[Int] = {
      logInfo(s"Computing ${split.index}")
      logTrace("With a cause", new Exception)
      log.debug("Through the logger")
      super.compute(split, context)
    }
  }

  final class ByParity(sc: SparkContext, misplaced: Boolean = false)
      extends Source(sc, List(List(0 -> 1, 0 -> 2), List((if (misplaced) 0 else 1) -> 4))) {
    override val partitioner: Option[Partitioner] = Some(new HashPartitioner(2))
  }
}
