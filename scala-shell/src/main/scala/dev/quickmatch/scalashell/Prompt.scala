package dev.quickmatch.scalashell

import dev.quickmatch.config.Version
import dev.quickmatch.shell.ScalaLines
import dev.quickmatch.shell.Startup
import org.apache.spark.SparkContext
import org.apache.spark.SparkEnv
import org.jline.utils.Signals

import java.io.PrintWriter
import java.nio.file.Path
import java.util.concurrent.ExecutionException
import java.util.concurrent.Future
import scala.reflect.io.File
import scala.tools.nsc.Settings
import scala.tools.nsc.interpreter.IMain
import scala.tools.nsc.interpreter.shell.ILoop
import scala.tools.nsc.interpreter.shell.ReplReporterImpl
import scala.tools.nsc.interpreter.shell.ShellConfig
import scala.util.Properties

/** Scala's own prompt, with a context, scripts that stop at their first failure, and Ctrl-C. */
private final class Prompt private (
    lines: ScalaLines,
    context: Future[SparkContext],
    onTerminal: Boolean,
    private var scripts: List[Path],
    settings: Settings)
    extends ILoop(ShellConfig(settings)) {

  def this(lines: ScalaLines, context: Future[SparkContext], onTerminal: Boolean, scripts: List[Path]) =
    this(lines, context, onTerminal, scripts, Prompt.settings(lines, onTerminal))

  private var compiler: Compiler = _
  private var inScript = false
  private var ended = false
  private var succeeded = true

  /** Returns whether all went well. What fails on a terminal has been seen, and is no failure of the shell. */
  def start(): Boolean = {
    run(settings)
    succeeded
  }

  override def Repl(config: ShellConfig, options: Settings, out: PrintWriter): IMain = {
    val reporter = new ReplReporterImpl(config, options, out) {
      override def printResult(result: Either[String, String]): Unit =
        super.printResult(result.left.map(trace => lines.failure.orElse(trace)))
    }
    compiler = new Compiler(lines, options, reporter)
    compiler
  }

  /** The classes of what is typed cannot see a jar that `:require` adds. */
  override def commands: List[LoopCommand] = super.commands.filterNot(_.name == "require")

  override def printWelcome(): Unit = ()

  override protected def internalReplAutorunCode(): Seq[String] = {
    val sc =
      try context.get
      catch { case e: ExecutionException => throw e.getCause }
    if (onTerminal) {
      println(
        s"Quickmatch ${Version.quickmatch} with Scala ${Properties.versionNumberString} on Java ${Properties.javaVersion}")
      println(Startup.describe(sc))
      println("Type :help for help, and :quit to leave.")
    }
    List(Prompt.BindContext)
  }

  override def reset(): Unit = {
    super.reset()
    compiler.quietRun(Prompt.BindContext)
  }

  override def readOneLine(): String = {
    val due = scripts
    scripts = Nil
    inScript ||= due.nonEmpty
    due.foreach(script => if (!ended) withFile(script.toString)(interpretAllFrom(_)))
    inScript &&= due.isEmpty
    if (ended) null else super.readOneLine()
  }

  override def interpretAllFrom(file: File, verbose: Boolean): Unit = {
    val (outerFile, outerLines) = (compiler.file, compiler.linesBefore)
    compiler.file = file.name
    compiler.linesBefore = 0
    try super.interpretAllFrom(file, verbose)
    finally {
      compiler.file = outerFile
      compiler.linesBefore = outerLines
      compiler.entryLines = 1
    }
  }

  override def processLine(line: String): Boolean = {
    lines.reset()
    compiler.failed = false
    compiler.entryLines = 1
    // Reading a line replaces the handler, and leaves the JVM's default behind.
    val outerHandler = Signals.register("INT", () => interrupt())
    val goOn =
      try super.processLine(line.stripPrefix("\uFEFF"))
      finally Signals.unregister("INT", outerHandler)
    if (compiler.file != Compiler.Console) compiler.linesBefore += compiler.entryLines
    succeeded &&= !compiler.failed || (onTerminal && !inScript)
    ended ||= !goOn || (compiler.failed && inScript)
    !ended
  }

  private def interrupt(): Unit = {
    lines.interrupt()
    if (SparkEnv.get != null) SparkContext.getOrCreate().cancelAllJobs()
  }
}

private object Prompt {
  private val BindContext = "val sc = org.apache.spark.SparkContext.getOrCreate(); " +
    "def spark = org.apache.spark.sql.SparkSession.builder().getOrCreate()"

  private def settings(lines: ScalaLines, onTerminal: Boolean): Settings = {
    val settings = new Settings
    settings.classpath.value = Startup.classPathOf(lines.loader)
    // Classes that are declared in an object have no outer instance, so they serialise and compare as in a jar.
    settings.Yreplclassbased.value = false
    settings.Xnojline.value = !onTerminal
    settings
  }
}
