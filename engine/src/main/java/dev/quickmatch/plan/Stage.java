package dev.quickmatch.plan;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The work between two shuffles, or between a shuffle and an action. It refers to no {@link Node}. */
public final class Stage {
    private final int id;
    private final String callSite;
    private final StagePlan plan;
    private final ShippedPlan shipped;
    private final Map<Integer, List<Input>> inputs;
    private final Map<Integer, Stage> parents;

    /** The attributes of each step's RDD. Holding them keeps the cached partitions that the stage may read. */
    private final List<RddAttributes> attributes;

    /**
     * Makes a stage.
     *
     * @param inputs of each source, by RDD
     * @param parents the map stage of each shuffle that it reads
     */
    Stage(
            int id,
            String callSite,
            StagePlan plan,
            ShippedPlan shipped,
            Map<Integer, List<Input>> inputs,
            Map<Integer, Stage> parents,
            List<RddAttributes> attributes) {
        this.attributes = attributes;
        this.id = id;
        this.callSite = callSite;

        this.plan = plan;
        this.shipped = shipped;
        this.inputs = inputs;
        this.parents = parents;
    }

    public int id() {
        return id;
    }

    public String callSite() {
        return callSite;
    }

    public int partitions() {
        return plan.last().partitions();
    }

    /** For its structure only: its functions are the user's own objects, which may have changed since. */
    public StagePlan plan() {
        return plan;
    }

    public ShippedPlan shipped() {
        return shipped;
    }

    /** Null unless the RDD is a source. */
    public @Nullable Input input(int rdd, int partition) {
        List<Input> ofSource = inputs.get(rdd);
        return ofSource == null ? null : ofSource.get(partition);
    }

    Collection<List<Input>> inputs() {
        return inputs.values();
    }

    public Stage parent(int shuffle) {
        return requireNonNull(parents.get(shuffle));
    }

    public RddAttributes attributes(int step) {
        return attributes.get(step);
    }

    public boolean isLocalCheckpoint(int step) {
        return attributes.get(step).checkpoint == RddAttributes.Checkpoint.LOCAL;
    }
}
