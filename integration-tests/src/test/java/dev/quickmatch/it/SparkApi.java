package dev.quickmatch.it;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The part of Spark that Quickmatch offers in full. */
final class SparkApi {
    static final List<String> MAIN_CLASSES = inSpark(
            "api.java.JavaSparkContext",
            "api.java.JavaRDDLike",
            "api.java.JavaRDD",
            "api.java.JavaPairRDD",
            "api.java.JavaDoubleRDD",
            "api.java.Optional",
            "api.java.JavaHadoopRDD",
            "api.java.JavaNewHadoopRDD");

    /** What the main classes take and return. Of {@code RDD} and {@code SparkContext}, cases try the everyday part. */
    static final List<String> OTHER_CLASSES = inSpark(
            "HashPartitioner",
            "JobExecutionStatus",
            "Partition",
            "Partitioner",
            "SparkExecutorInfo",
            "SparkFiles",
            "SparkJobInfo",
            "SparkStageInfo",
            "TaskContext",
            "api.java.JavaFutureAction",
            "api.java.JavaSparkStatusTracker",
            "api.java.StorageLevels",
            "broadcast.Broadcast",
            "input.PortableDataStream",
            "partial.BoundedDouble",
            "partial.PartialResult",
            "serializer.KryoRegistrator",
            "storage.StorageLevel",
            "util.AccumulatorV2",
            "util.CollectionAccumulator",
            "util.DoubleAccumulator",
            "util.LongAccumulator",
            "util.StatCounter",
            "util.TaskCompletionListener",
            "util.TaskFailureListener");

    private static final String ACCUMULATOR_INTERNALS =
            "countFailedValues excludeFromHeartbeat isAtDriverSide metadata "
                    + "readResolve register toInfo toInfoUpdate withBufferSerialized writeReplace";

    /** Members that are public in the class files, but serve Spark's own engine. */
    private static final Map<String, String> INTERNALS = Map.ofEntries(
            Map.entry("JavaSparkContext", "env"),
            Map.entry("JavaSparkStatusTracker", "<init>"),
            Map.entry(
                    "Broadcast",
                    "LogStringContext MDC assertValid doDestroy doUnpersist getValue initializeForcefully "
                            + "initializeLogIfNecessary isTraceEnabled isValid log logDebug logError logInfo logName "
                            + "logTrace logWarning"),
            Map.entry("PortableDataStream", "<init>"),
            Map.entry("PartialResult", "setFailure setFinalValue"),
            Map.entry("StorageLevel", "memoryMode"),
            Map.entry("AccumulatorV2", ACCUMULATOR_INTERNALS),
            Map.entry("CollectionAccumulator", ACCUMULATOR_INTERNALS),
            Map.entry("DoubleAccumulator", ACCUMULATOR_INTERNALS),
            Map.entry("LongAccumulator", ACCUMULATOR_INTERNALS),
            Map.entry(
                    "TaskContext",
                    "addPostStatusUpdateListener addTaskInterruptListener addTaskPreCompletionListener fetchFailed "
                            + "getKillReason getLocalProperties getTaskFailure interruptible "
                            + "invokePostStatusUpdateListeners killTaskIfInterrupted markInterrupted markTaskCompleted "
                            + "markTaskFailed pendingInterrupt registerAccumulator resourcesJMap runTaskWithListeners "
                            + "setFetchFailed taskMemoryManager taskMetrics"));

    private SparkApi() {}

    static boolean includes(Class<?> type, Member member) {
        Set<String> internals =
                Set.of(INTERNALS.getOrDefault(type.getSimpleName(), "").split(" ", -1));
        return member.isForJava() && !internals.contains(member.name());
    }

    static List<String> inSpark(String... names) {
        return Stream.of(names).map(name -> "org.apache.spark." + name).toList();
    }
}
