package dev.quickmatch.driver.operations;

import dev.quickmatch.base.Failures;
import dev.quickmatch.codec.closure.BadCapture;
import dev.quickmatch.codec.closure.JavaSerial;
import dev.quickmatch.plan.Input;
import dev.quickmatch.plan.KeyPartitioner;
import dev.quickmatch.plan.Node;
import dev.quickmatch.plan.Op;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An RDD whose partitions the program lists and computes itself. An API answers these questions from the program's
 * object. None is asked before the RDD is first used, so that object may still be under construction at first.
 */
public abstract class CustomRdd {
    /**
     * One partition.
     *
     * @param description what {@link #compute} is called with
     * @param reads the partitions of other RDDs that it may open
     */
    public record Part(Serializable description, List<String> hosts, Map<RddHandle, int[]> reads) {}

    private final RddHandle handle;

    protected CustomRdd(RddContext context) {
        context.lifecycle().checkRunning();
        Node node = context.lineage()
                .custom(
                        this::layout,
                        this::partitions,
                        this::partitioner,
                        this::forgetParents,
                        context.callSites().current());
        handle = new RddHandle(context, node);
    }

    public final RddHandle handle() {
        return handle;
    }

    protected abstract int partitions();

    protected abstract @Nullable KeyPartitioner partitioner();

    protected abstract List<Part> parts();

    /** Runs in a task. It reads other RDDs with {@code RunningTaskContext.open}. */
    protected abstract Function<Object, ? extends Iterator<?>> compute();

    /** Called when a checkpoint has made them needless. */
    protected abstract void forgetParents();

    private Node.Layout layout() {
        Map<RddHandle, Integer> parents = new LinkedHashMap<>();
        List<Map<Integer, int[]>> reads = new ArrayList<>();
        List<Input> inputs = new ArrayList<>();
        for (Part part : parts()) {
            Map<Integer, int[]> byInput = new HashMap<>();
            part.reads()
                    .forEach((parent, partitions) ->
                            byInput.put(parents.computeIfAbsent(parent, absent -> parents.size()), partitions));
            reads.add(byInput);
            inputs.add(new Input.Custom(serialised(part.description()), List.copyOf(part.hosts())));
        }
        return new Node.Layout(new Op.Compute(compute(), reads), handle.nodesOf(List.copyOf(parents.keySet())), inputs);
    }

    private byte[] serialised(Serializable description) {
        try {
            return JavaSerial.write(description);
        } catch (IOException e) {
            throw Failures.raise(
                    "Task not serializable: a partition of " + handle
                            + BadCapture.in(description)
                                    .map(capture -> " holds " + capture.describe())
                                    .orElse(" threw " + e),
                    e);
        }
    }
}
