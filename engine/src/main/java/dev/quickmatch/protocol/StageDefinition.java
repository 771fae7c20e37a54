package dev.quickmatch.protocol;

import dev.quickmatch.plan.ShippedPlan;
import dev.quickmatch.shuffle.MapOutputs;
import dev.quickmatch.storage.CacheLevel;
import java.util.List;
import java.util.Map;

/**
 * What the tasks of one run of a stage share. An executor gets it once, and again only if its shuffles have moved.
 *
 * @param run identifies this run; a stage that must be recomputed later gets another
 * @param persisted the stage's RDDs that are to be cached
 * @param properties the local properties of the job
 */
public record StageDefinition(
        int run,
        int stageId,
        int stageAttempt,
        int partitions,
        ShippedPlan plan,
        Map<Integer, CacheLevel> persisted,
        List<MapOutputs> shuffles,
        Map<String, String> properties) {}
