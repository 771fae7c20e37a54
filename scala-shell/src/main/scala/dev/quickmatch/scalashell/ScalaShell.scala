package dev.quickmatch.scalashell

import dev.quickmatch.shell.ScalaLines
import dev.quickmatch.shell.Startup
import org.apache.spark.SparkContext

import java.nio.file.Path
import java.util.concurrent.FutureTask
import scala.jdk.CollectionConverters._

/** The Scala shell as a program, which the launcher runs like any other. */
object ScalaShell {

  /** Takes `terminal` or `pipe`, for what standard input is, and then the scripts to run first. */
  def main(args: Array[String]): Unit = {
    val scripts = args.toList.tail.map(Path.of(_))
    Startup.checkReadable(scripts.asJava)
    val lines = ScalaLines.start()
    // The compiler warms up while the cluster starts the application.
    val starting = new FutureTask(() => new SparkContext())
    new Thread(starting, "context").start()
    val succeeded = new Prompt(lines, starting, args.head == "terminal", scripts).start()
    starting.get.stop()
    // Threads that were started at the prompt must not keep the JVM alive.
    System.exit(if (succeeded) 0 else 1)
  }
}
