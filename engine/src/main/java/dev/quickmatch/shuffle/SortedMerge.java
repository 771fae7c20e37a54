package dev.quickmatch.shuffle;

import static java.util.Objects.requireNonNull;

import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Sorted runs of pairs as one. Of equal keys, the earlier run's comes first.
 *
 * <p>It is a tournament, so a record costs one comparison for each doubling of the runs. Run r enters at node
 * {@code runs + r}, node n plays into node {@code n / 2} and keeps its loser, and node 0 has the winner.
 */
final class SortedMerge implements Iterator<@Nullable Object> {
    private final List<Iterator<@Nullable Object>> runs;
    private final KeyOrder order;

    /** Each run's next pair; null once the run has ended. */
    private final @Nullable Tuple2<?, ?>[] heads;

    private final int[] nodes;

    /** The winner's run advances only when more is asked for, since its next record may be huge. */
    private boolean winnerTaken;

    SortedMerge(List<Iterator<@Nullable Object>> runs, KeyOrder order) {
        this.runs = runs;
        this.order = order;
        this.heads = new Tuple2<?, ?>[runs.size()];
        this.nodes = new int[runs.size()];
        nodes[0] = play(1);
    }

    @Override
    public boolean hasNext() {
        if (winnerTaken) {
            int winner = nodes[0];
            advance(winner);
            for (int node = (nodes.length + winner) / 2; node > 0; node /= 2) {
                winner = match(node, winner, nodes[node]);
            }
            nodes[0] = winner;
            winnerTaken = false;
        }
        return heads[nodes[0]] != null;
    }

    @Override
    public Object next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        Object pair = requireNonNull(heads[nodes[0]]);
        heads[nodes[0]] = null;
        winnerTaken = true;
        return pair;
    }

    /** Plays all first matches below a node, and returns their winner. */
    private int play(int node) {
        if (node < nodes.length) {
            return match(node, play(2 * node), play(2 * node + 1));
        }
        advance(node - nodes.length);
        return node - nodes.length;
    }

    private int match(int node, int a, int b) {
        boolean firstWins = precedes(a, b);
        nodes[node] = firstWins ? b : a;
        return firstWins ? a : b;
    }

    private boolean precedes(int a, int b) {
        Tuple2<?, ?> first = heads[a];
        Tuple2<?, ?> second = heads[b];
        if (first == null || second == null) {
            return second == null;
        }
        int byKey = order.compare(first._1(), second._1());
        return byKey < 0 || (byKey == 0 && a < b);
    }

    private void advance(int run) {
        Iterator<@Nullable Object> rest = runs.get(run);
        heads[run] = rest.hasNext() ? Pairs.of(rest.next()) : null;
    }
}
