package dev.quickmatch.plan;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.codec.closure.InteractiveProgram;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Splits lineages into stages at their shuffles, on the thread that calls the action. Safe for any thread. */
public final class StageBuilder {
    private final AtomicInteger ids = new AtomicInteger();
    private final boolean inProcess;
    private final @Nullable InteractiveProgram interactiveProgram;

    /** {@code inProcess} says that tasks run in this JVM, and may use functions without state as they are. */
    public StageBuilder(boolean inProcess, @Nullable InteractiveProgram interactiveProgram) {
        this.inProcess = inProcess;
        this.interactiveProgram = interactiveProgram;
    }

    /** The stages of one job. */
    public static final class JobStages {
        private final Stage result;
        private final Map<Node.Shuffle, Stage> mapStages;

        private JobStages(Stage result, Map<Node.Shuffle, Stage> mapStages) {
            this.result = result;
            this.mapStages = mapStages;
        }

        public Stage result() {
            return result;
        }

        /** The stages that are new with this job, the result last. */
        public List<Stage> all() {
            List<Stage> stages = new ArrayList<>(mapStages.values());
            stages.add(result);
            return stages;
        }

        /** For each host, the input partitions that it holds, in the stages that are new with this job. */
        public Map<String, Integer> inputsByHost() {
            Map<String, Integer> counts = new HashMap<>();
            for (Stage stage : all()) {
                for (List<Input> source : stage.inputs()) {
                    source.forEach(input -> input.hosts().forEach(host -> counts.merge(host, 1, Integer::sum)));
                }
            }
            return counts;
        }

        /** Call it when the job has succeeded. Later jobs then take its map stages as they are. */
        public void markSucceeded() {
            mapStages.forEach((shuffle, stage) -> shuffle.succeededStage = stage);
        }
    }

    /**
     * A node with its recipe as it was when the builder reached it, since another thread may be taking a checkpoint.
     */
    private record Part(Node node, Node.Recipe recipe) {
        /** Those that are computed in the same task. */
        List<Node> narrowInputs() {
            return recipe instanceof Node.Shuffle ? List.of() : recipe.inputs();
        }
    }

    /** Builds a job's stages. That lists input files, and takes a copy of the functions. */
    public JobStages build(Node last, Output output, String callSite) {
        List<Part> resultParts = narrowAncestry(last);
        Map<Node.Shuffle, List<Part>> toBuild =
                new TreeMap<>(Comparator.comparingInt(shuffle -> shuffle.write.shuffle()));
        Deque<Part> pending = new ArrayDeque<>(resultParts);
        while (!pending.isEmpty()) {
            if (pending.pop().recipe() instanceof Node.Shuffle shuffle
                    && shuffle.succeededStage == null
                    && !toBuild.containsKey(shuffle)) {
                List<Part> parts = narrowAncestry(shuffle.input);
                toBuild.put(shuffle, parts);
                pending.addAll(parts);
            }
        }
        Map<Node.Shuffle, Stage> mapStages = new LinkedHashMap<>();
        for (Node.Shuffle shuffle : InputsFirst.order(
                toBuild.keySet(), child -> shufflesAmong(requireNonNull(toBuild.get(child)), toBuild.keySet()))) {
            mapStages.put(
                    shuffle, stage(requireNonNull(toBuild.get(shuffle)), shuffle.write, shuffle.callSite, mapStages));
        }
        return new JobStages(stage(resultParts, output, callSite, mapStages), mapStages);
    }

    /** The nodes that are computed with {@code last}, inputs first. */
    private static List<Part> narrowAncestry(Node last) {
        Map<Node, Part> found = new TreeMap<>(Comparator.comparingInt(Node::id));
        Deque<Node> pending = new ArrayDeque<>();
        pending.push(last);
        while (!pending.isEmpty()) {
            Node node = pending.pop();
            if (!found.containsKey(node)) {
                Part part = new Part(node, resolved(node.recipe()));
                found.put(node, part);
                part.narrowInputs().forEach(pending::push);
            }
        }
        List<Part> parts = new ArrayList<>(found.size());
        for (Node node : InputsFirst.order(
                found.keySet(), child -> requireNonNull(found.get(child)).narrowInputs())) {
            parts.add(found.get(node));
        }
        return parts;
    }

    /** Those of the {@code wanted} shuffles that the parts read. */
    private static List<Node.Shuffle> shufflesAmong(List<Part> parts, Set<Node.Shuffle> wanted) {
        List<Node.Shuffle> shuffles = new ArrayList<>();
        for (Part part : parts) {
            if (part.recipe() instanceof Node.Shuffle shuffle && wanted.contains(shuffle)) {
                shuffles.add(shuffle);
            }
        }
        return shuffles;
    }

    private static Node.Recipe resolved(Node.Recipe recipe) {
        if (recipe instanceof Node.Deferred) {
            return new Node.Narrow(recipe.op(), recipe.inputs());
        }
        return isUnion(recipe) ? flattened(recipe) : recipe;
    }

    /** A union of unions as one, so that a task finds its input in one step however many a loop has nested. */
    private static Node.Narrow flattened(Node.Recipe union) {
        List<Node> inputs = new ArrayList<>();
        Deque<Node> pending = new ArrayDeque<>(union.inputs());
        while (!pending.isEmpty()) {
            Node input = pending.pop();
            Node.Recipe recipe = input.recipe();
            if (isUnion(recipe) && input.attributes().level == null) {
                for (int i = recipe.inputs().size() - 1; i >= 0; i--) {
                    pending.push(recipe.inputs().get(i));
                }
            } else {
                inputs.add(input);
            }
        }
        return new Node.Narrow(LineageBuilder.unionOf(inputs), inputs);
    }

    private static boolean isUnion(Node.Recipe recipe) {
        return recipe instanceof Node.Narrow && recipe.op() instanceof Op.Union;
    }

    private Stage stage(List<Part> parts, Output output, String callSite, Map<Node.Shuffle, Stage> mapStages) {
        List<StagePlan.Step> steps = new ArrayList<>();
        List<RddAttributes> attributes = new ArrayList<>();
        Map<Node, Integer> indexes = new HashMap<>();
        Map<Integer, List<Input>> inputs = new HashMap<>();
        Map<Integer, Stage> parents = new HashMap<>();
        for (Part part : parts) {
            Node node = part.node();
            List<Node> narrowInputs = part.narrowInputs();
            int[] stepInputs = new int[narrowInputs.size()];
            Arrays.setAll(stepInputs, i -> requireNonNull(indexes.get(narrowInputs.get(i))));
            indexes.put(node, steps.size());
            steps.add(new StagePlan.Step(
                    node.id(), node.partitions(), node.callSite(), part.recipe().op(), stepInputs));
            attributes.add(node.attributes());
            if (!part.recipe().taskInputs().isEmpty()) {
                inputs.put(node.id(), part.recipe().taskInputs());
            } else if (part.recipe() instanceof Node.Shuffle shuffle) {
                parents.put(
                        node.id(),
                        requireNonNull(
                                mapStages.containsKey(shuffle) ? mapStages.get(shuffle) : shuffle.succeededStage));
            }
        }
        StagePlan plan = new StagePlan(steps, output);
        return new Stage(
                ids.getAndIncrement(),
                callSite,
                plan,
                interactiveProgram == null
                        ? ShippedPlan.of(plan, callSite, inProcess)
                        : ShippedPlan.of(plan, callSite, interactiveProgram),
                inputs,
                parents,
                attributes);
    }
}
