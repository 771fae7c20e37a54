package differential.scalaapi.cases

import differential.cases.Gate
import differential.cases.Session
import org.apache.spark.TaskContext

/** Groups, tags, cancellation and the status tracker. */
final class JobControlCases(session: Session) extends Cases(session) {
  private def tracker = sc.statusTracker

  override def run(): Unit = {
    check("job group") {
      def seen =
        List("spark.jobGroup.id", "spark.job.description", "spark.job.interruptOnCancel").map(sc.getLocalProperty)
      sc.setJobGroup("g", "first")
      val first = seen
      sc.setJobDescription("second")
      sc.setInterruptOnCancel(true)
      val second = seen
      sc.clearJobGroup()
      (first, second, seen)
    }
    check("job tags") {
      List("a", "b").foreach(sc.addJobTag)
      sc.removeJobTag("a")
      val tags = sc.getJobTags()
      sc.clearJobTags()
      (tags, sc.getJobTags(), outcome(sc.addJobTag("a,b")))
    }
    check("call site") {
      sc.setCallSite("here")
      val named = numbers(1, 1).toString.endsWith("here")
      sc.clearCallSite()
      (named, numbers(1, 1).toString.replaceAll(".* at (.* at .*):\\d+", "$1"))
    }
    check("cancelAllJobs")(whileRunning(_ => sc.cancelAllJobs()))
    check("cancelJob")((whileRunning(sc.cancelJob(_)), whileRunning(sc.cancelJob(_, "a reason"))))
    check("cancelStage") {
      (whileRunning(job => sc.cancelStage(stageOf(job))), whileRunning(job => sc.cancelStage(stageOf(job), "a reason")))
    }
    check("cancelJobGroup") {
      sc.setJobGroup("doomed", "", interruptOnCancel = true)
      whileRunning(_ => sc.cancelJobGroup("doomed"))
    }
    check("cancelJobsWithTag") {
      sc.addJobTag("doomed")
      whileRunning(_ => sc.cancelJobsWithTag("doomed"))
    }
    check("killTaskAttempt of no task")(sc.killTaskAttempt(Long.MaxValue))
    check("killTaskAttempt") {
      val gate = Gate.create()
      val job = numbers(1, 1)
        .map { n =>
          val task = TaskContext.get()
          if (task.attemptNumber() == 0) {
            JobControlCases.heldTask = task.taskAttemptId()
            gate.pass(n)
          }
          task.attemptNumber()
        }
        .collectAsync()
      gate.awaitTask()
      (sc.killTaskAttempt(JobControlCases.heldTask, interruptThread = false, "a reason"), job.get())
    }
    check("statusTracker") {
      sc.setJobGroup("tracked", "")
      sc.addJobTag("tracked")
      whileRunning { job =>
        val stage = stageOf(job)
        require(eventually(tracker.getActiveStageIds().contains(stage) && tracker.getActiveJobIds().contains(job)))
        require(
          tracker.getJobIdsForGroup("tracked").toList == List(job) && tracker.getJobIdsForTag("tracked").toList == List(
            job))
        require(tracker.getStageInfo(stage).get.numTasks == 1 && tracker.getExecutorInfos.length == 1)
        sc.cancelJob(job)
      }
    }
    check("statusTracker of nothing")((tracker.getJobInfo(-1), tracker.getStageInfo(-1)))
  }

  private def stageOf(job: Int) = {
    eventually(tracker.getJobInfo(job).isDefined)
    tracker.getJobInfo(job).get.stageIds.head
  }

  /** How a job ends if this is done to it while its task runs. */
  private def whileRunning(step: Int => Unit) = {
    val gate = Gate.create()
    val count = numbers(1, 1).map(gate.pass(_)).countAsync()
    gate.awaitTask()
    step(count.jobIds.head)
    outcome(count.get())
  }
}

private object JobControlCases {
  @volatile var heldTask: Long = -1
}
