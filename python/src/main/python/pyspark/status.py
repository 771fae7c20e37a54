from typing import Any, NamedTuple


class SparkJobInfo(NamedTuple):
    jobId: int
    stageIds: list[int]
    status: str


class SparkStageInfo(NamedTuple):
    stageId: int
    currentAttemptId: int
    name: str
    numTasks: int
    numActiveTasks: int
    numCompletedTasks: int
    numFailedTasks: int


class SparkExecutorInfo(NamedTuple):
    host: str
    port: int
    cacheSize: int
    numRunningTasks: int
    usedOnHeapStorageMemory: int
    usedOffHeapStorageMemory: int
    totalOnHeapStorageMemory: int
    totalOffHeapStorageMemory: int


class StatusTracker:
    """The progress of recent jobs and stages."""

    def __init__(self, jtracker: Any, scala_tracker: Any) -> None:
        self._scala_tracker = scala_tracker
        self._jtracker = jtracker

    def getJobIdsForGroup(self, jobGroup: str | None = None) -> list[int]:
        return list(self._jtracker.getJobIdsForGroup(jobGroup))

    def getActiveStageIds(self) -> list[int]:
        return sorted(self._jtracker.getActiveStageIds())

    def getActiveJobsIds(self) -> list[int]:
        return sorted(self._jtracker.getActiveJobIds())

    def getJobInfo(self, jobId: int) -> SparkJobInfo | None:
        job = self._jtracker.getJobInfo(jobId)
        return None if job is None else SparkJobInfo(jobId, list(job.stageIds()), str(job.status()))

    def getStageInfo(self, stageId: int) -> SparkStageInfo | None:
        stage = self._jtracker.getStageInfo(stageId)
        return None if stage is None else SparkStageInfo(*(getattr(stage, name)() for name in SparkStageInfo._fields))

    def getExecutorInfos(self) -> list[SparkExecutorInfo]:
        executors = self._scala_tracker.getExecutorInfos()
        return [SparkExecutorInfo(*(getattr(each, name)() for name in SparkExecutorInfo._fields)) for each in executors]
