package differential.scalaapi.cases

import differential.Outcome
import differential.cases.Session
import java.nio.file.Paths
import org.apache.spark.serializer.KryoSerializer
import scala.util.Properties

/** Runs the cases. The argument is a folder for their files. */
object AllCases {
  def main(args: Array[String]): Unit = {
    val folder = Paths.get(args(0))
    val session = new Session(folder, folder)
    def run(group: => Cases): Unit =
      try group.run()
      catch { case e: LinkageError => println(s"${e.getStackTrace.head} = ${Outcome.thrown(e)}") }
    def runThoseOfEachSerializer(prefix: String): Unit = {
      session.context.setCheckpointDir(session.newPath())
      run(new RecordCases(session, prefix))
      run(new ClosureCases(session, prefix))
      run(new SubclassCases(session, prefix))
      run(new PublicSubclassCases(session, prefix))
    }

    runThoseOfEachSerializer("")
    run(new TransformationCases(session))
    run(new ActionCases(session))
    run(new ByKeyCases(session))
    run(new JoinCases(session))
    run(new OrderCases(session))
    run(new NumberCases(session))
    run(new StorageCases(session))
    run(new FileCases(session))
    run(new HadoopCases(session))
    run(new JobCases(session))
    run(new JobControlCases(session))
    run(new SharedVariableCases(session))
    run(new JavaSideCases(session))
    if (Properties.versionNumberString.startsWith("2.13")) {
      val group = Class.forName("differential.scalaapi.cases.Spark4Cases").asSubclass(classOf[Cases])
      run(group.getConstructor(classOf[Session]).newInstance(session))
    }
    session.restart(Session.conf.set("spark.serializer", classOf[KryoSerializer].getName))
    runThoseOfEachSerializer("Kryo: ")
    session.stop()
    run(new ContextCases(session))
    run(new ConfCases(session))
    session.stop()
  }
}
