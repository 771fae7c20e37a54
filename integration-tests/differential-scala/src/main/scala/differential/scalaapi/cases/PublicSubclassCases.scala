package differential.scalaapi.cases

import differential.TextPartitioner
import differential.cases.Session
import differential.scalaapi.OwnRDDs.Mapped
import differential.scalaapi.Show._
import java.lang.reflect.Proxy
import java.sql.Connection
import java.sql.DatabaseMetaData
import java.sql.PreparedStatement
import java.sql.ResultSet
import java.sql.ResultSetMetaData
import org.apache.spark.Aggregator
import org.apache.spark.HashPartitioner
import org.apache.spark.TaskContext
import org.apache.spark.rdd._
import org.apache.spark.serializer.JavaSerializer

/** The subclasses of `RDD` that programs construct. */
final class PublicSubclassCases(session: Session, prefix: String) extends Cases(session, prefix) {
  private def byText = new TextPartitioner(2)

  private def lists = Aggregator[String, Int, List[Int]](List(_), (all, n) => n :: all, _ ::: _)

  override def run(): Unit = {
    check("ShuffledRDD") {
      val input = left
      val shuffled = new ShuffledRDD[String, Int, Int](input, byText)
      (shuffled.prev eq input, placed(shuffled.setSerializer(new JavaSerializer(sc.getConf))))
    }
    check("ShuffledRDD with an ordering") {
      exact(
        new ShuffledRDD[String, Int, Int](left, new HashPartitioner(1)).setKeyOrdering(Ordering[String].reverse).keys)
    }
    check("ShuffledRDD with an aggregator") {
      List(true, false).map(early =>
        placed(new ShuffledRDD[String, Int, List[Int]](left, byText).setAggregator(lists).setMapSideCombine(early)))
    }
    check("ShuffledRDD with both") {
      val shuffled = new ShuffledRDD[String, Int, List[Int]](left, new HashPartitioner(1))
      exact(shuffled.setAggregator(lists).setKeyOrdering(Ordering[String]).mapValues(_.sum))
    }
    check("ShuffledRDD combines without an aggregator")(
      new ShuffledRDD[String, Int, Int](left, byText).setMapSideCombine(true).count())
    check("ShuffledRDD shuffles again")(
      placed(
        new ShuffledRDD[String, Int, Int](
          left.mapPartitions(identity).partitionBy(byText).mapPartitions(_.map(p => ("a", p._2)), true),
          byText)))
    check("ShuffledRDD cached and checkpointed") {
      val shuffled = new ShuffledRDD[String, Int, Int](left, byText).cache()
      shuffled.checkpoint()
      (placed(shuffled), shuffled.isCheckpointed, placed(new Mapped(shuffled, (_: (String, Int))._2)))
    }
    check("Aggregator") {
      val aggregator = new Aggregator[String, Int, Int](_ * 10, _ + _, _ max _)
      (
        (aggregator.createCombiner(1), aggregator.mergeValue(1, 2), aggregator.mergeCombiners(1, 2)),
        placed(left.coalesce(1).mapPartitions(aggregator.combineValuesByKey(_, TaskContext.get()))),
        placed(left.coalesce(1).mapPartitions(aggregator.combineCombinersByKey(_, TaskContext.get()))))
    }
    check("UnionRDD") {
      val union = new UnionRDD(sc, List(numbers(3, 2), sc.emptyRDD[Int], numbers(1, 1)))
      (exact(union), union.rdds.size, union.dependencies.size)
    }
    check("UnionRDD of one partitioner")(
      placed(new UnionRDD(sc, List(left.partitionBy(byText), right.partitionBy(byText)))))
    check("parents that are replaced before the first job") {
      val union = new UnionRDD(sc, List(left))
      val shuffled = new ShuffledRDD[String, Int, Int](left, byText)
      val grouped = new CoGroupedRDD[String](List(left), byText)
      union.rdds = List(right)
      shuffled.prev = right
      grouped.rdds = List(right)
      (placed(union), placed(shuffled), placed(grouped.keys))
    }
    check("PartitionPruningRDD") {
      (
        exact(PartitionPruningRDD.create(numbers(8, 4), _ % 2 == 1)),
        exact(new PartitionPruningRDD(numbers(8, 4), _ => false)))
    }
    check("PartitionPruningRDD computes nothing else") {
      exact(PartitionPruningRDD.create(numbers(2, 2).map(n => if (n == 1) Cases.fail() else n), _ == 1))
    }
    check("PartitionPruningRDD after a shuffle")(placed(PartitionPruningRDD.create(left.groupByKey(3), _ > 0)))
    check("CoGroupedRDD") {
      val inputs = List(left, right.partitionBy(byText), left, right, pairs(1, "z1"))
      val grouped = new CoGroupedRDD[String](inputs, byText).setSerializer(new JavaSerializer(sc.getConf))
      (grouped.rdds.size, placed(grouped.mapValues(_.toList.zipWithIndex)))
    }
    check("CoGroupedRDD of one")(placed(new CoGroupedRDD[String](List(left), byText).mapValues(_.toList)))

    import PublicSubclassCases.connect
    val sql = "SELECT n, n * n FROM numbers WHERE ? <= n AND n <= ?"
    check("JdbcRDD")(exact(new JdbcRDD(sc, () => connect(), sql, 1, 10, 3, _.getLong(2))))
    check("JdbcRDD of arrays")(exact(new JdbcRDD(sc, () => connect(), sql, -1, 0, 3)))
    check("JdbcRDD closes what it opened") {
      PublicSubclassCases.closed.clear()
      val first = new JdbcRDD(sc, () => connect(), sql, 1, 10, 1, JdbcRDD.resultSetToObjectArray).first()
      (first, PublicSubclassCases.closed.toArray)
    }
    check("JdbcRDD for Java") {
      val factory = new PublicSubclassCases.Factory
      (
        exact(JdbcRDD.create(session.context, factory, sql, 1, 2, 2).rdd),
        exact(JdbcRDD.create[Long](session.context, factory, sql, 1, 3, 2, (_: ResultSet).getLong(1)).rdd))
    }
  }
}

private object PublicSubclassCases {
  val closed = new java.util.concurrent.ConcurrentLinkedQueue[String]

  final class Factory extends JdbcRDD.ConnectionFactory {
    override def getConnection: Connection = connect()
  }

  /** A database whose one query gives the numbers between its two parameters, and their squares. */
  def connect(): Connection = {
    val bounds = new Array[Long](2)
    var row = Option.empty[Long]
    def column(index: Any) = if (index == 1) row.get else row.get * row.get
    val results = fake(classOf[ResultSet]) {
      case ("next", _) =>
        row = Some(row.fold(bounds(0))(_ + 1))
        row.get <= bounds(1)
      case ("getLong" | "getObject", List(index)) => column(index)
      case ("getMetaData", _) => fake(classOf[ResultSetMetaData]) { case ("getColumnCount", _) => 2 }
    }
    val statement = fake(classOf[PreparedStatement]) {
      case ("setLong", List(index: Int, bound: Long)) => bounds(index - 1) = bound
      case ("executeQuery", _) => results
      case ("getFetchSize", _) => 0
    }
    fake(classOf[Connection]) {
      case ("prepareStatement", _) => statement
      case ("getMetaData", _) => fake(classOf[DatabaseMetaData]) { case ("getURL", _) => "jdbc:squares" }
    }
  }

  private def fake[T](api: Class[T])(answers: PartialFunction[(String, List[Any]), Any]): T =
    api.cast(
      Proxy.newProxyInstance(
        getClass.getClassLoader,
        Array(api),
        (_, method, arguments) => {
          if (method.getName == "close") closed.add(api.getSimpleName)
          val call = (method.getName, Option(arguments).fold(List.empty[Any])(_.toList))
          answers.lift(call).getOrElse(if (method.getName == "isClosed") false else null).asInstanceOf[AnyRef]
        }
      ))
}
