package org.apache.spark.rdd

import org.apache.spark.Partition
import org.apache.spark.SparkContext
import org.apache.spark.TaskContext
import org.apache.spark.api.java.JavaRDD
import org.apache.spark.api.java.JavaSparkContext
import org.apache.spark.api.java.function.{Function => JavaFunction}
import org.apache.spark.util.TaskCompletionListener

import java.sql.Connection
import java.sql.ResultSet
import scala.reflect.ClassTag

/**
 * The rows of a query, which each task runs for its own share of a range of numbers.
 *
 * @param sql has two `?`, for the least and the greatest number of a share, as in `where ? <= id and id <= ?`
 * @param mapRow reads the current row, and must not move on
 */
class JdbcRDD[T: ClassTag](
    sc: SparkContext,
    getConnection: () => Connection,
    sql: String,
    lowerBound: Long,
    upperBound: Long,
    numPartitions: Int,
    mapRow: ResultSet => T = JdbcRDD.resultSetToObjectArray _)
    extends RDD[T](sc, Nil) {

  override def getPartitions: Array[Partition] = {
    val length = BigInt(upperBound) - lowerBound + 1
    def start(share: Int) = lowerBound + length * share / numPartitions
    Array.tabulate(numPartitions)(share => new JdbcRDD.Share(share, start(share).toLong, (start(share + 1) - 1).toLong))
  }

  override def compute(thePart: Partition, context: TaskContext): Iterator[T] = {
    def closedAtEnd[R <: AutoCloseable](resource: R): R = {
      context.addTaskCompletionListener(new TaskCompletionListener {
        override def onTaskCompletion(ended: TaskContext): Unit =
          try resource.close()
          catch { case e: Exception => logWarning("Cannot close a JDBC resource", e) }
      })
      resource
    }
    val share = thePart.asInstanceOf[JdbcRDD.Share]
    val connection = closedAtEnd(getConnection())
    val query = closedAtEnd(connection.prepareStatement(sql, ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_READ_ONLY))
    // MySQL's driver holds the whole result in memory, unless it is given this size.
    query.setFetchSize(if (connection.getMetaData.getURL.startsWith("jdbc:mysql:")) Int.MinValue else JdbcRDD.FetchRows)
    query.setLong(1, share.least)
    query.setLong(2, share.greatest)
    val rows = closedAtEnd(query.executeQuery())
    Iterator.continually(rows).takeWhile(_.next()).map(mapRow)
  }
}

object JdbcRDD {
  private val FetchRows = 100

  @SerialVersionUID(1L)
  private final class Share(override val index: Int, val least: Long, val greatest: Long) extends Partition

  trait ConnectionFactory extends Serializable {
    @throws[Exception]
    def getConnection: Connection
  }

  def resultSetToObjectArray(rs: ResultSet): Array[Object] =
    Array.tabulate[Object](rs.getMetaData.getColumnCount)(column => rs.getObject(column + 1))

  def create[T](
      sc: JavaSparkContext,
      connectionFactory: ConnectionFactory,
      sql: String,
      lowerBound: Long,
      upperBound: Long,
      numPartitions: Int,
      mapRow: JavaFunction[ResultSet, T]): JavaRDD[T] =
    new JdbcRDD[T](
      sc.sc,
      () => connectionFactory.getConnection,
      sql,
      lowerBound,
      upperBound,
      numPartitions,
      mapRow.call)(ClassTag(classOf[AnyRef])).toJavaRDD()

  def create(
      sc: JavaSparkContext,
      connectionFactory: ConnectionFactory,
      sql: String,
      lowerBound: Long,
      upperBound: Long,
      numPartitions: Int): JavaRDD[Array[Object]] =
    create[Array[Object]](sc, connectionFactory, sql, lowerBound, upperBound, numPartitions, resultSetToObjectArray(_))
}
