package differential.scalaapi.random

import differential.Canonical
import differential.Outcome
import differential.random.Seed
import differential.scalaapi.Kind
import differential.scalaapi.OwnRDDs.Source
import differential.scalaapi.Show
import differential.scalaapi.random.Known._
import org.apache.spark.SparkContext
import scala.collection.mutable
import scala.util.Random

/** A random graph of steps over pairs of one type. Each statement shows what it made, so a difference has a place. */
private final class Program[K, V](sc: SparkContext, seed: Seed, keys: Kind[K], values: Kind[V]) {
  import keys.{tag => keyTag}
  import values.{tag => valueTag}

  private val random = new Random(new java.util.SplittableRandom(seed.number).nextLong())
  private val size = oneOf(List(0, 5, 40, 40, 300, 300, 4000))
  private val functions = new Functions(keys, values, keyCount = 1 + size / oneOf(List(1, 2, 5)))
  private val flows = mutable.Buffer.empty[Flow[K, V]]
  private val steps = new Steps(random, functions, keys, values)

  def run(): Canonical = {
    val statements = List.fill(2)(source()) ++ List.fill(6 + random.nextInt(8))(step()) ++ List.fill(3)(action())
    new Canonical((s"$keys to $values, ${seed.setup}" :: statements).mkString(" ;; "))
  }

  private def oneOf[T](choices: collection.Seq[T]): T = choices(random.nextInt(choices.size))

  private def source(): String = {
    val (f, first, slices) = (functions, random.nextInt(50), 1 + random.nextInt(4))
    val numbers = first until first + size
    random.nextInt(3) match {
      case 0 => add("parallelize", Flow(sc.parallelize(numbers.map(f.pair), slices), Order))
      case 1 => add("range", Flow(sc.parallelize(numbers, slices).map(f.pair), Order))
      case _ =>
        add(
          "Source",
          Flow(new Source(sc, List.tabulate(slices)(i => numbers.filter(_ % slices == i).map(f.pair).toList)), Order))
    }
  }

  private def step(): String = {
    val (input, other) = (if (random.nextBoolean()) flows.last else oneOf(flows), oneOf(flows))
    val (name, make) = oneOf(steps.after(input, other))
    add(s"$name of r${flows.indexOf(input)}, r${flows.indexOf(other)}", make())
  }

  /** Some flows are first computed by a later job. */
  private def add(description: String, flow: Flow[K, V]): String = {
    flows += flow
    s"r${flows.size - 1} = $description" + (if (random.nextInt(4) == 0) "" else s" -> ${Outcome.of(() => show(flow))}")
  }

  private def show(flow: Flow[K, V]): Canonical = {
    val (f, inOrder) = (functions, flow.known == Order)
    val digests = flow.rdd.mapPartitions(records => Iterator(f.digest(records, inOrder))).collect()
    Show((Show.shape(flow.rdd), if (flow.known >= Places) digests else digests.sum))
  }

  private def action(): String = {
    val (f, flow) = (functions, oneOf(flows.takeRight(4)))
    val (rdd, key) = (flow.rdd, f.key(random.nextInt(50)))
    def digest(records: Iterable[Any]) = f.digest(records.iterator, inOrder = false)
    val (name, result) = oneOf(
      List[(String, () => Any)](
        "collect" -> (() => f.digest(rdd.collect().iterator, flow.known == Order)),
        "values" -> (() => (rdd.values.collect().getClass.getSimpleName, digest(rdd.values.collect()))),
        "toLocalIterator" -> (() => digest(rdd.toLocalIterator.toList)),
        "take" -> (() => if (flow.known == Order) digest(rdd.take(7)) else rdd.take(7).length),
        "top" -> (() => rdd.top(3)(Ordering.by(Show.record)).map(Show.record)),
        "countByKey" -> (() => digest(rdd.countByKey())),
        "lookup" -> (() => digest(rdd.lookup(key))),
        "reduceByKeyLocally" -> (() => digest(rdd.mapValues(f.number).reduceByKeyLocally(_ + _))),
        "collectAsMap" -> (() => digest(rdd.reduceByKey(f.larger).collectAsMap())),
        "treeAggregate" -> (() => rdd.treeAggregate(0L)(_ + f.number(_), _ + _)),
        "runJob" -> (() => sc.runJob(rdd, (_: Iterator[(K, V)]).size).sum),
        "countAsync" -> (() => rdd.countAsync().get())
      ))
    s"$name of r${flows.indexOf(flow)} -> ${Outcome.of(() => Show(result()))}"
  }
}
