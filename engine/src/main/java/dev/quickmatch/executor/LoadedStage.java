package dev.quickmatch.executor;

import dev.quickmatch.plan.ShippedPlan;
import dev.quickmatch.plan.StagePlan;
import dev.quickmatch.protocol.StageDefinition;
import dev.quickmatch.shuffle.MapOutputs;
import org.jspecify.annotations.Nullable;

/** A stage's definition on an executor. Safe for any thread. */
final class LoadedStage {
    final StageDefinition definition;

    private volatile ShippedPlan.@Nullable Opened shared;

    LoadedStage(StageDefinition definition) {
        this.definition = definition;
    }

    /** The plan for this thread's task: a copy of its own, unless the functions hold no state. */
    StagePlan plan(ClassLoader loader) {
        if (definition.plan() instanceof ShippedPlan.Direct direct) {
            return direct.plan();
        }
        ShippedPlan.Opened opened = shared;
        if (opened == null) {
            ShippedPlan.Serialized serialized = (ShippedPlan.Serialized) definition.plan();
            opened = serialized.open(loader);
            if (serialized.shareable()) {
                shared = opened;
            }
        }
        if (opened.globals() != null) {
            opened.globals().enter();
        }
        return opened.plan();
    }

    MapOutputs shuffle(int id) {
        for (MapOutputs outputs : definition.shuffles()) {
            if (outputs.shuffle() == id) {
                return outputs;
            }
        }
        throw new IllegalStateException("Stage " + definition.stageId() + " does not read shuffle " + id);
    }
}
