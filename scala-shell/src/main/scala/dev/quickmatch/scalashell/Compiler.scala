package dev.quickmatch.scalashell

import dev.quickmatch.shell.ScalaLines

import scala.collection.mutable
import scala.jdk.CollectionConverters._
import scala.reflect.io.AbstractFile
import scala.tools.nsc.Settings
import scala.tools.nsc.interpreter.IMain
import scala.tools.nsc.interpreter.ReplReporter
import scala.tools.nsc.interpreter.Results

/** Scala's interpreter, whose classes the shell's own loader defines. */
private final class Compiler(lines: ScalaLines, options: Settings, reports: ReplReporter)
    extends IMain(options, None, options, reports) {

  /** Where the next entry starts. At the prompt each entry counts its own lines. */
  var file: String = Compiler.Console
  var linesBefore: Int = 0

  /** The lines of the last entry, and whether any entry has failed since this was last cleared. */
  var entryLines: Int = 1
  var failed: Boolean = false

  private val published = mutable.Set.empty[String]

  /** Takes in what has been compiled, before any of it is asked for. */
  override protected lazy val parentClassLoader: ClassLoader = new ClassLoader(lines.loader) {
    override def loadClass(name: String, resolve: Boolean): Class[_] = {
      if (!name.startsWith("java.") && !name.startsWith("scala.")) publish()
      super.loadClass(name, resolve)
    }
  }

  override def interpret(line: String, synthetic: Boolean): Results.Result =
    noting(line, super.interpret(line, synthetic))

  override def interpretFinally(line: String): Results.Result = noting(line, super.interpretFinally(line))

  /** Lines keep counting, since a class's name must never come to mean another class. */
  override def reset(): Unit = {
    val last = naming.freshLineId()
    super.reset()
    while (naming.freshLineId() < last) ()
  }

  private def noting(entry: String, result: Results.Result): Results.Result = {
    entryLines = entry.count(_ == '\n') + 1
    failed ||= result == Results.Error
    result
  }

  private def publish(): Unit = published.synchronized {
    val fresh = classesIn(outputDir, "").filterNot(found => published(found._1)).toMap
    published ++= fresh.keys
    if (fresh.nonEmpty) lines.publish(fresh.view.mapValues(_.toByteArray).toMap.asJava, file, linesBefore)
  }

  private def classesIn(folder: AbstractFile, path: String): Iterator[(String, AbstractFile)] =
    folder.iterator.flatMap { entry =>
      if (entry.isDirectory) classesIn(entry, s"$path${entry.name}/")
      else Option.when(entry.hasExtension("class"))((path + entry.name.stripSuffix(".class"), entry))
    }
}

private object Compiler {
  val Console: String = "<console>"
}
