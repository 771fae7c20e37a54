package dev.quickmatch.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Cuts lineages into stages, on the thread that calls the action. Safe for any thread. */
public final class StageCutter {
    private final AtomicInteger ids = new AtomicInteger();
    private final boolean inProcess;

    /** {@code inProcess} says that tasks run in this JVM, and may use functions without state as they are. */
    public StageCutter(boolean inProcess) {
        this.inProcess = inProcess;
    }

    /** The stages of one job. */
    public static final class Cut {
        private final Stage result;
        private final Map<Node.Shuffle, Stage> fresh;

        private Cut(Stage result, Map<Node.Shuffle, Stage> fresh) {
            this.result = result;
            this.fresh = fresh;
        }

        public Stage result() {
            return result;
        }

        /** For each host, the input partitions that it holds, in the stages that are new with this job. */
        public Map<String, Integer> inputsByHost() {
            Map<String, Integer> counts = new HashMap<>();
            List<Stage> stages = new ArrayList<>(fresh.values());
            stages.add(result);
            for (Stage stage : stages) {
                for (List<Input> source : stage.inputs()) {
                    source.forEach(input -> input.hosts().forEach(host -> counts.merge(host, 1, Integer::sum)));
                }
            }
            return counts;
        }

        /** Call it when the job has succeeded. Later jobs then take its map stages as they are. */
        public void settle() {
            fresh.forEach((shuffle, stage) -> shuffle.settled = stage);
        }
    }

    /** Lists input files, and takes a copy of the functions. */
    public Cut cut(Node last, Output output, String callSite) {
        List<Node> resultNodes = narrowAncestry(last);
        // A node is younger than its inputs, so the order of ids puts parents first.
        Map<Node.Shuffle, List<Node>> unsettled = new TreeMap<>(Comparator.comparingInt(Node::id));
        Deque<Node> pending = new ArrayDeque<>(resultNodes);
        while (!pending.isEmpty()) {
            if (pending.pop() instanceof Node.Shuffle shuffle
                    && shuffle.settled == null
                    && !unsettled.containsKey(shuffle)) {
                List<Node> nodes = narrowAncestry(shuffle.input);
                unsettled.put(shuffle, nodes);
                pending.addAll(nodes);
            }
        }
        Map<Node.Shuffle, Stage> fresh = new HashMap<>();
        unsettled.forEach(
                (shuffle, nodes) -> fresh.put(shuffle, stage(nodes, shuffle.write, shuffle.callSite(), fresh)));
        return new Cut(stage(resultNodes, output, callSite, fresh), fresh);
    }

    /** The nodes that are computed with {@code last}, inputs first. */
    private static List<Node> narrowAncestry(Node last) {
        Map<Integer, Node> found = new TreeMap<>();
        Deque<Node> pending = new ArrayDeque<>();
        pending.push(last);
        while (!pending.isEmpty()) {
            Node node = pending.pop();
            if (found.put(node.id(), node) == null) {
                node.narrowInputs().forEach(pending::push);
            }
        }
        return new ArrayList<>(found.values());
    }

    private Stage stage(List<Node> nodes, Output output, String callSite, Map<Node.Shuffle, Stage> fresh) {
        List<StagePlan.Step> steps = new ArrayList<>();
        Map<Node, Integer> indexes = new HashMap<>();
        Map<Integer, List<Input>> inputs = new HashMap<>();
        Map<Integer, Stage> parents = new HashMap<>();
        for (Node node : nodes) {
            int[] stepInputs = new int[node.narrowInputs().size()];
            Arrays.setAll(
                    stepInputs,
                    i -> requireNonNull(indexes.get(node.narrowInputs().get(i))));
            indexes.put(node, steps.size());
            steps.add(new StagePlan.Step(node.id(), node.partitions(), node.callSite(), node.op(), stepInputs));
            if (node instanceof Node.Source source) {
                inputs.put(node.id(), source.inputs());
            } else if (node instanceof Node.Shuffle shuffle) {
                parents.put(
                        node.id(), requireNonNull(fresh.containsKey(shuffle) ? fresh.get(shuffle) : shuffle.settled));
            }
        }
        StagePlan plan = new StagePlan(steps, output);
        int partitions = nodes.get(nodes.size() - 1).partitions();
        return new Stage(
                ids.getAndIncrement(),
                callSite,
                partitions,
                plan,
                ShippedPlan.of(plan, callSite, inProcess),
                inputs,
                parents);
    }
}
