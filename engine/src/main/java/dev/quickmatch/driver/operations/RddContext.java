package dev.quickmatch.driver.operations;

import dev.quickmatch.codec.Codecs;
import dev.quickmatch.config.Settings;
import dev.quickmatch.driver.coordination.CallSites;
import dev.quickmatch.driver.coordination.JobSubmitter;
import dev.quickmatch.driver.coordination.Lifecycle;
import dev.quickmatch.io.HadoopAccess;
import dev.quickmatch.plan.LineageBuilder;

/** What the operations on one application's RDDs work with. Every {@link RddHandle} refers to one. */
public record RddContext(
        Settings settings,
        int defaultParallelism,
        Lifecycle lifecycle,
        CallSites callSites,
        LineageBuilder lineage,
        Codecs codecs,
        HadoopAccess hadoop,
        JobSubmitter jobs,
        SaveJobs saveJobs,
        Persistence persistence,
        Checkpoints checkpoints) {}
