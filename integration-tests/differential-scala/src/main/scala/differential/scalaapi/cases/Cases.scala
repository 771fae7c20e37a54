package differential.scalaapi.cases

import differential.Canonical
import differential.Outcome
import differential.cases.Session
import differential.scalaapi.Show
import java.io.File
import java.nio.file.Files
import java.nio.file.Paths
import org.apache.spark.SparkContext
import org.apache.spark.rdd.RDD
import scala.reflect.ClassTag

/** A group of cases, and the small inputs that they share. The prefix tells apart the runs of one group. */
abstract class Cases(session: Session, prefix: String = "") {
  def run(): Unit

  final def check(name: String)(body: => Any): Unit =
    println(s"$prefix$name = ${Outcome.isolated(prefix + name, () => Show(body))}")

  final def outcome(body: => Any): Canonical = Outcome.of(() => Show(body))

  final def sc: SparkContext = session.context.sc

  /** The numbers from 1 to `count`. */
  final def numbers(count: Int, slices: Int): RDD[Int] = sc.parallelize(1 to count, slices)

  final def rdd[T: ClassTag](slices: Int, records: T*): RDD[T] = sc.parallelize(records, slices)

  /** Reads pairs such as `"a1 b2"`. */
  final def pairs(slices: Int, text: String): RDD[(String, Int)] =
    sc.parallelize(text.split(' ').toList.map(pair => (pair.take(1), pair.drop(1).toInt)), slices)

  final def left: RDD[(String, Int)] = pairs(3, "a1 b2 a3 c4 b5 a6")

  final def right: RDD[(String, Int)] = pairs(2, "a7 d8 c9 c4")

  /** A new folder with these names and contents. */
  final def folder(files: (String, String)*): String = saved { path =>
    Files.createDirectories(Paths.get(path))
    for ((name, content) <- files) Files.writeString(Paths.get(path, name), content)
  }

  /** Gives a new path to a save, and returns it. */
  final def saved(save: String => Unit): String = {
    val path = session.newPath()
    save(path)
    path
  }

  /** The names in a folder, without checksum files. */
  final def names(folder: String): List[String] = new File(folder).list().toList.filterNot(_.endsWith(".crc")).sorted

  final def texts(folder: String): List[(String, String)] =
    names(folder).map(name => name -> Files.readString(Paths.get(folder, name)))

  /** Waits for what an engine does in the background. Returns false if that does not happen. */
  final def eventually(condition: => Boolean): Boolean =
    Iterator.range(0, 3000).exists(_ => condition || { Thread.sleep(10); false })
}

object Cases {
  def fail(): Int = throw new ArithmeticException("as planned")
}
