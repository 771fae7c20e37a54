package differential.scalaapi.cases

import differential.cases.Session
import differential.scalaapi.Show._
import java.io.File
import java.nio.file.Files
import java.nio.file.Paths
import java.util.zip.ZipEntry
import java.util.zip.ZipOutputStream
import org.apache.spark.SparkConf
import org.apache.spark.SparkContext
import org.apache.spark.SparkFiles

/** Contexts from start to stop. No other context may be running. */
final class ContextCases(session: Session) extends Cases(session) {
  override def run(): Unit = {
    check("SparkContext from properties")(within(new SparkContext())(_.appName))
    check("SparkContext from a master and a name") {
      (
        within(new SparkContext("local", "a"))(describe),
        within(new SparkContext("local[3]", "b", new SparkConf().setAppName("c")))(describe))
    }
    check("SparkContext with an environment") {
      within(new SparkContext("local", "d", "/home", Nil, Map("A" -> "b")))(c =>
        (c.getConf.getExecutorEnv, c.getConf.get("spark.home")))
    }
    check("SparkContext with a home") {
      (
        within(new SparkContext("local", "e", "/home"))(_.appName),
        within(new SparkContext("local", "f", "/home", Nil))(_.appName))
    }
    check("getOrCreate") {
      within(SparkContext.getOrCreate(Session.conf)) { context =>
        (SparkContext.getOrCreate() eq context, outcome(new SparkContext(Session.conf)))
      }
    }
    check("a stopped context") {
      val context = new SparkContext(Session.conf)
      val made = context.parallelize(1 to 2)
      context.stop(0)
      (context.isStopped, outcome(made.count()), outcome(context.range(0, 1)))
    }
    check("jarOfClass")((SparkContext.jarOfClass(getClass).map(_.endsWith(".jar")), SparkContext.jarOfObject("")))

    check("about the context") {
      (
        sc.deployMode,
        sc.isLocal,
        sc.isStopped,
        sc.uiWebUrl,
        sc.applicationAttemptId,
        sc.applicationId.startsWith("local-"),
        sc.sparkUser.nonEmpty,
        sc.startTime > 0,
        sc.resources,
        sc.getSchedulingMode.toString,
        sc.getCheckpointDir)
    }
    check("version")(sc.version.take(3))
    check("getExecutorMemoryStatus")(sc.getExecutorMemoryStatus.values.map { case (most, free) =>
      free > 0 && free <= most
    })
    check("setCheckpointDir") {
      val path = saved(sc.setCheckpointDir)
      sc.getCheckpointDir.map(_.contains(path))
    }
    check("setLogLevel")((sc.setLogLevel("off"), outcome(sc.setLogLevel("loud"))))
    check("executors in local mode") {
      (
        sc.requestExecutors(1),
        sc.requestTotalExecutors(1, 0, Map.empty),
        sc.killExecutor("1"),
        sc.killExecutors(List("1")))
    }
    check("addFile") {
      sc.addFile(folder("note" -> "text") + "/note")
      sc.addFile(folder("inner" -> "deep"), recursive = true)
      val read = numbers(1, 1).map(_ => Files.readString(Paths.get(SparkFiles.get("note"))))
      (
        exact(read),
        sc.listFiles().count(_.endsWith("/note")),
        sc.files,
        new File(SparkFiles.getRootDirectory(), "note").exists)
    }
    check("addJar") {
      sc.addJar(zip("added.jar"))
      (sc.listJars().count(_.endsWith("/added.jar")), sc.jars.exists(_.endsWith("/added.jar")))
    }
    check("addArchive") {
      sc.addArchive(zip("added.zip") + "#unpacked")
      (names(SparkFiles.get("unpacked")), sc.listArchives().size, sc.archives)
    }
  }

  private def within[T](context: SparkContext)(body: SparkContext => T) =
    try body(context)
    finally context.stop()

  private def describe(context: SparkContext) =
    (context.master, context.appName, context.defaultParallelism, context.defaultMinPartitions)

  private def zip(name: String) = {
    val path = Paths.get(folder(), name)
    val out = new ZipOutputStream(Files.newOutputStream(path))
    out.putNextEntry(new ZipEntry("entry"))
    out.close()
    path.toString
  }
}
