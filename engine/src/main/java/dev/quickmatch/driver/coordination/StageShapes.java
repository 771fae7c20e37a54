package dev.quickmatch.driver.coordination;

import dev.quickmatch.events.Event;
import dev.quickmatch.plan.Op;
import dev.quickmatch.plan.RddAttributes;
import dev.quickmatch.plan.Stage;
import dev.quickmatch.plan.StagePlan;
import dev.quickmatch.storage.CacheLevel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/** Describes a stage for the events, without keeping its plan alive. */
final class StageShapes {
    /** So many steps are kept at each end of a long chain, and the persisted ones between them. */
    private static final int STEPS_AT_EACH_END = 20;

    private StageShapes() {}

    static Event.StageShape of(Stage stage, int tasks) {
        List<StagePlan.Step> steps = stage.plan().steps();
        List<Event.Step> kept = new ArrayList<>();
        List<Integer> parents = new ArrayList<>(1);
        BitSet computed = new BitSet();
        computed.set(steps.size() - 1);
        for (int index = steps.size() - 1; index >= 0; index--) {
            StagePlan.Step step = steps.get(index);
            RddAttributes attributes = stage.attributes(index);
            CacheLevel level = attributes.level;
            boolean eachTime = computed.get(index) && level == null;
            if (eachTime) {
                for (int input : step.inputs()) {
                    computed.set(input);
                }
            }
            if (step.op() instanceof Op.ReadShuffle read) {
                parents.add(stage.parent(read.shuffle()).id());
            }
            if (level != null || index < STEPS_AT_EACH_END || index >= steps.size() - STEPS_AT_EACH_END) {
                boolean stored = step.op() instanceof Op.ReadShuffle || step.op() instanceof Op.ReadSlice;
                kept.add(new Event.Step(
                        step.rdd(),
                        step.callSite(),
                        attributes.name,
                        step.partitions(),
                        level == null ? null : level.description(),
                        eachTime && !stored));
            }
        }
        Collections.reverse(kept);
        return new Event.StageShape(
                stage.id(), stage.callSite(), tasks, stage.partitions(), parents, kept, steps.size() - kept.size());
    }
}
