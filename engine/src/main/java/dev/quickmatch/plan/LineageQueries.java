package dev.quickmatch.plan;

import dev.quickmatch.storage.CacheLevel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Walks the lineage of a node. */
public final class LineageQueries {
    /** Deeper shuffles are not indented further, so the text stays linear in the lineage. */
    private static final int MAX_INDENT = 20;

    /** One partition of a node. */
    public record Origin(Node node, int partition, List<String> hosts) {}

    /** An input is read through the {@code shuffle}, or else as the {@code op} says, or else partition by partition. */
    public record Edge(Node input, @Nullable Op op, Output.@Nullable WriteShuffle shuffle) {}

    private record Line(Node node, int depth, boolean startsStage) {}

    private LineageQueries() {}

    /**
     * The nearest wanted nodes along every path that the next job would compute, {@code last} included, oldest first.
     */
    public static List<Node> nearest(Node last, Predicate<Node> wanted) {
        List<Node> found = new ArrayList<>();
        Set<Node> seen = new HashSet<>();
        Deque<Node> pending = new ArrayDeque<>(List.of(last));
        while (!pending.isEmpty()) {
            Node node = pending.pop();
            if (!seen.add(node)) {
                continue;
            }
            if (wanted.test(node)) {
                found.add(node);
            } else if (!(node.recipe() instanceof Node.Shuffle shuffle && shuffle.succeededStage != null)) {
                pending.addAll(node.recipe().inputs());
            }
        }
        found.sort(Comparator.comparingInt(Node::id));
        return found;
    }

    /** Follows first inputs within the stage, up to a node that {@code stop} accepts or that has none. */
    public static Origin origin(Node last, int partitionOfLast, Predicate<Node> stop) {
        Node node = last;
        int partition = partitionOfLast;
        while (!stop.test(node)) {
            Node.Recipe recipe = node.recipe();
            int input = 0;
            if (recipe instanceof Node.Narrow && recipe.op() instanceof Op.Union union) {
                input = union.inputOf(partition);
                partition -= union.starts().get(input);
            } else if (recipe instanceof Node.Narrow) {
                partition = recipe.op().partitionsOf(0, partition)[0];
            } else if (recipe instanceof Node.Custom && passesOn(recipe, partition)) {
                partition = recipe.op().partitionsOf(0, partition)[0];
            } else if (!(recipe instanceof Node.Deferred)) {
                break;
            }
            node = recipe.inputs().get(input);
        }
        return new Origin(node, partition, hosts(node, partition));
    }

    /** Whether the partition prefers no host itself, and reads the first input. */
    private static boolean passesOn(Node.Recipe custom, int partition) {
        return custom.taskInputs().get(partition).hosts().isEmpty()
                && custom.op().partitionsOf(0, partition).length > 0;
    }

    /** The hosts that a partition prefers, apart from those that its inputs do. */
    public static List<String> hosts(Node node, int partition) {
        List<Input> parts = node.recipe().taskInputs();
        return parts.isEmpty() ? List.of() : parts.get(partition).hosts();
    }

    /** How the node reads each of its inputs. A shuffle that the program has never seen as an RDD counts as a part of it. */
    public static List<Edge> edges(Node node) {
        Node.Recipe recipe = node.recipe();
        List<Edge> edges = new ArrayList<>();
        for (Node input : recipe.inputs()) {
            Node.Recipe step = recipe instanceof Node.Shuffle || input.wrapper != null ? recipe : input.recipe();
            edges.add(
                    step instanceof Node.Shuffle shuffle
                            ? new Edge(shuffle.input, null, shuffle.write)
                            : new Edge(input, recipe instanceof Node.Narrow ? recipe.op() : null, null));
        }
        return edges;
    }

    /** The nearest node that is not a partition-by-partition map of one input. */
    public static Node base(Node last) {
        Node node = last;
        for (Node.Recipe recipe = node.recipe();
                recipe instanceof Node.Deferred
                        || (recipe instanceof Node.Narrow
                                && (recipe.op() instanceof Op.PerRecord || recipe.op() instanceof Op.MapPartitions));
                recipe = node.recipe()) {
            node = recipe.inputs().get(0);
        }
        return node;
    }

    /** One line for each node. A stage's first line gives its partitions, and a shuffle's input is indented. */
    public static String describe(Node last) {
        StringJoiner text = new StringJoiner("\n");
        Set<Node> seen = new HashSet<>();
        Deque<Line> pending = new ArrayDeque<>(List.of(new Line(last, 0, true)));
        while (!pending.isEmpty()) {
            Line line = pending.pop();
            Node node = line.node();
            String lead = !line.startsStage() ? " |  " : (line.depth() == 0 ? "(" : " +-(") + node.partitions() + ") ";
            int indent = Math.min(MAX_INDENT, line.startsStage() ? Math.max(0, line.depth() - 1) : line.depth());
            boolean first = seen.add(node);
            text.add("   ".repeat(indent) + lead + node + notes(node.attributes()) + (first ? "" : " (as above)"));
            Node.Recipe recipe = node.recipe();
            boolean shuffle = recipe instanceof Node.Shuffle;
            for (int i = recipe.inputs().size() - 1; first && i >= 0; i--) {
                pending.push(new Line(recipe.inputs().get(i), line.depth() + (shuffle ? 1 : 0), shuffle));
            }
        }
        return text.toString();
    }

    private static String notes(RddAttributes attributes) {
        CacheLevel level = attributes.level;
        return (level == null ? "" : " [" + level.description() + "]")
                + (attributes.checkpointed ? " [checkpointed]" : "");
    }
}
