package dev.quickmatch.config;

import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;

/**
 * The keys of Spark's that have no effect and need no warning, without their {@code spark.}. A name that ends in a dot
 * covers every key under it that has no class of its own.
 */
final class HarmlessKeys {
    /** They tune Spark's daemons, or configure cluster managers, languages and libraries that a job here cannot reach. */
    private static final String OTHER_PRODUCTS = """
            deploy. master. worker. standalone. dead.worker.persistence history.
            kubernetes. mesos. sql. streaming. kafka. connect. api.mode barrier. python. pyspark. r. sparkr.
            executor.python. executor.isolatedSessionCache.size broadcast.UDFCompressionThreshold
            yarn.shuffle. yarn.historyServer. testing testing. test. dynamicAllocation.testing
            resources.warnings.testing
            """;

    /** Spark sets them for its own processes, or they say where its own jars are. */
    private static final String SPARKS_OWN = """
            app.startTime app.submitTime app.initial. executor.id driver.appUIAddress launcher. repl. home
            yarn.jar yarn.jars yarn.archive yarn.cache. yarn.user.jar yarn.secondary.jars
            """;

    /** Connections always prove a random secret of 256 bits, and encryption is always TLS 1.3 or AES-256. */
    private static final String ALWAYS_MET = """
            authenticate authenticate.secret authenticate.secret. authenticate.secretBitLength network.crypto.
            io.encryption.keySizeBits io.encryption.keygen.algorithm io.encryption.commons.config.
            io.crypto.cipher.transformation submit.proxyUser.allowCustomClasspathInClusterMode
            kerberos.relogin.period yarn.kerberos.relogin.period kerberos.renewal.credentials
            """;

    /** They give the details of something whose own key draws the warning. */
    private static final String DETAILS = """
            ssl. metrics. yarn.metrics.namespace driver.log. executor.logs. task.reaper. storage.decommission.
            externalBlockStore. tachyonStore.
            executor.decommission. stage.ignoreDecommissionFetchFailure shuffle.service. shuffle.push.
            yarn.resourceGpuDeviceName yarn.resourceFpgaDeviceName
            """;

    /** Buffers, threads, timeouts, formats and checks of Spark's engine. */
    private static final String TUNING = """
            block.failures.beforeLocationRefresh broadcast.checksum buffer. checkpoint.compress
            checkpoint.local.verifyChecksum. cleaner.referenceTracking.blocking cleaner.referenceTracking.blocking.
            diskStore.subDirectories driver.rpc. executor.rpc. executor.heartbeat. executor.heartbeatInterval
            executor.killOnFatalError.depth file.transferTo files.fetchFailure.unRegisterOutputOnHost
            files.fetchTimeout files.useFetchCache files.overwrite files.io. hadoop.cloneConf io.compression.
            kryo.pool kryo.referenceTracking kryo.unsafe kryoserializer. maxRemoteBlockSizeFetchToMem
            memory.offHeap.enabled memory.storageFraction memory.unmanagedMemoryPollingInterval network.io.
            network.maxRemoteBlockSizeFetchToMem network.recreateWorkerGroupOnDeadEventLoop
            network.remoteReadNioBufferConversion network.sharedByteBufAllocators. network.timeoutInterval
            rdd.cache.visibilityTracking.enabled rdd.checkpoint.cachePreferredLocsExpireTime rdd.limit.
            rdd.parallelListingThreshold reducer.maxBlocksInFlightPerAddress reducer.maxReqsInFlight
            reducer.maxReqSizeShuffleToMem resultGetter.threads rpc. serializer.extraDebugInfo
            serializer.objectStreamReset shutdown.timeout task.maxDirectResultSize unsafe.
            shuffle.accurateBlockSkewedFactor shuffle.accurateBlockThreshold shuffle.checksum. shuffle.detectCorrupt
            shuffle.detectCorrupt. shuffle.file. shuffle.io. shuffle.localDisk. shuffle.manager.incremental
            shuffle.mapOutput. shuffle.mapStatus. shuffle.maxAccurateSkewedBlockNumber shuffle.maxAttemptsOnNettyOOM
            shuffle.minNumPartitionsToHighlyCompress shuffle.readHostLocalDisk shuffle.reduceLocality.enabled
            shuffle.registration. shuffle.server. shuffle.sort.bypassMergeThreshold shuffle.sort.initialBufferSize
            shuffle.sort.useRadixSort shuffle.spill shuffle.spill. shuffle.streaming. shuffle.sync shuffle.unsafe.
            shuffle.useOldFetchProtocol storage.blockManagerHeartbeatTimeoutMs storage.blockManagerSlaveTimeoutMs
            storage.blockManagerMasterDriverHeartbeatTimeoutMs storage.blockManagerTimeoutIntervalMs
            storage.cachedPeersTtl storage.cleanupFilesAfterExecutorExit storage.exceptionOnPinLeak
            storage.localDiskByExecutors. storage.maxReplicationFailures storage.memoryMapLimitForTests
            storage.memoryMapThreshold storage.rddBlockChecksum. storage.replication. storage.shuffleManager.
            storage.unrollMemoryCheckPeriod storage.unrollMemoryGrowthFactor storage.unrollMemoryThreshold
            """;

    /** They change where and when Spark runs tasks and containers, but not what those compute. */
    private static final String SCHEDULING = """
            blacklist. excludeOnFailure. dynamicAllocation.shuffleTracking.enabled
            scheduler.barrier. scheduler.blacklist. scheduler.dropTaskInfoAccumulablesOnTaskCompletion.enabled
            scheduler.excludeOnFailure. scheduler.executorTaskBlacklistTime scheduler.executorTaskExcludeOnFailureTime
            ui.prometheus.enabled scheduler.listenerbus. scheduler.maxRetainedRemovedDecommissionExecutors
            scheduler.maxRetainedUnknownDecommissionExecutors scheduler.numCancelledJobGroupsToTrack
            scheduler.pipelinedGroup. scheduler.resource. scheduler.revive.interval scheduler.stage. scheduler.streaming.
            locality.wait.legacyResetOnTaskLaunch speculation.efficiency. speculation.interval
            starvation.timeout yarn.am.clientModeTreatDisconnectAsFailed yarn.am.waitTime
            yarn.applicationMaster.waitTries yarn.client.statCache. yarn.clientLaunchMonitorInterval
            yarn.containerLauncherMaxThreads yarn.dist.forceDownloadSchemes yarn.executor.oomKill.enabled
            yarn.scheduler. yarn.submit.file.replication
            """;

    /** They shape Spark's own pages, logs and reports. Our pages are read-only, and show no threads or heaps. */
    private static final String REPORTING = """
            appStateStore.asyncTracking.enable driver.metrics. executor.metrics. executor.processTreeMetrics.enabled
            executor.syncLogLevel.enabled io.warning.largeFileThreshold log.legacyTaskNameMdc.enabled logConf
            logLineage logging.exceptionPrintInterval taskMetrics.trackUpdatedBlockStatuses
            yarn.am.finalMessageLimit yarn.includeDriverLogsLink yarn.report.
            eventLog.buffer.kb eventLog.compress eventLog.compression.codec eventLog.erasureCoding.enabled
            eventLog.gcMetrics. eventLog.includeTaskMetricsAccumulators eventLog.logBlockUpdates.enabled
            eventLog.logStageExecutorMetrics eventLog.longForm.enabled eventLog.overwrite eventLog.rolling.
            eventLog.testing ui.actionsViaGetEnabled ui.consoleProgress. ui.contentSecurityPolicy.
            ui.custom.executor.log.url ui.dagGraph. ui.groupSQLSubExecutionEnabled ui.heapHistogramEnabled ui.jetty.
            ui.jettyStopTimeout ui.liveUpdate. ui.requestHeaderSize ui.retainedDeadExecutors
            ui.showErrorStacks ui.store.path ui.strictTransportSecurity ui.threadDump. ui.threadDumpsEnabled
            ui.timeline. ui.timelineEnabled ui.xContentTypeOptions.enabled ui.xXssProtection
            """;

    private HarmlessKeys() {}

    static List<String> patterns() {
        List<String> patterns = new ArrayList<>();
        StringTokenizer names = new StringTokenizer(
                OTHER_PRODUCTS + SPARKS_OWN + ALWAYS_MET + DETAILS + TUNING + SCHEDULING + REPORTING);
        while (names.hasMoreTokens()) {
            patterns.add("spark." + names.nextToken());
        }
        return patterns;
    }
}
