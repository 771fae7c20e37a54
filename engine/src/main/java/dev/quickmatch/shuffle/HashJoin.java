package dev.quickmatch.shuffle;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.memory.Immutability;
import dev.quickmatch.memory.RecordSizer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * An inner join. The right side is put in a table, and the left side streams past it. If the right side does not fit,
 * both are split by hash, and of each part the smaller side is put in the table. A part that splitting cannot shrink
 * is joined one tableful at a time.
 */
public final class HashJoin {
    private static final int MAX_LEVEL = 2;

    private final Workspace workspace;
    private final boolean leftIsStable;

    /** {@code leftIsStable} says that reading a left record never changes an earlier one, so they can be read ahead. */
    public HashJoin(Workspace workspace, boolean leftIsStable) {
        this.workspace = workspace;
        this.leftIsStable = leftIsStable;
    }

    /** The left side is opened after the right has been read, so that the two do not hold memory at once. */
    public Iterator<@Nullable Object> join(
            Supplier<Iterator<@Nullable Object>> left, Iterator<@Nullable Object> right) {
        return join(left, right, false, 0);
    }

    /** Beyond level 0, {@code streamed} can be opened again and again. */
    private Iterator<@Nullable Object> join(
            Supplier<Iterator<@Nullable Object>> streamed,
            Iterator<@Nullable Object> build,
            boolean buildsLeft,
            int level) {
        GroupingTable table = new GroupingTable(workspace, workspace.resources().reserveTable(), 1);
        if (table.fill(List.of(build))) {
            return new Matches(streamed.get(), leftIsStable || level > 0, table, buildsLeft);
        }
        table.noteSplit();
        if (level == MAX_LEVEL) {
            return Iterators.<GroupingTable, @Nullable Object>flatMap(
                    Iterators.concat(List.of(table).iterator(), table.refills(build)), full -> {
                        full.noteSplit();
                        return new Matches(streamed.get(), true, full, buildsLeft);
                    });
        }
        HashBuckets buildParts = new HashBuckets(workspace, level, table);
        HashBuckets streamedParts = new HashBuckets(workspace, level, table);
        buildParts.addAll(table.pairs(0));
        table.close();
        buildParts.addAll(build);
        buildParts.finish();
        streamedParts.addAll(streamed.get());
        return HashBuckets.process(
                List.of(buildParts, streamedParts),
                part -> buildParts.size(part) <= streamedParts.size(part)
                        ? join(() -> streamedParts.read(part), buildParts.read(part), buildsLeft, level + 1)
                        : join(() -> buildParts.read(part), streamedParts.read(part), !buildsLeft, level + 1));
    }

    /** Each streamed pair with each value of its key in the table, which is emptied at the end. */
    private static final class Matches implements Iterator<@Nullable Object> {
        private final Iterator<@Nullable Object> streamed;
        private final boolean stable;
        private final GroupingTable table;
        private final boolean buildsLeft;
        private final PairBatch probes;
        private final @Nullable Tuple2<?, ?>[] pairs = new Tuple2<?, ?>[PairBatch.CAPACITY];
        private final int[] found = new int[PairBatch.CAPACITY];
        private final int[] from = new int[PairBatch.CAPACITY];
        private final int[] to = new int[PairBatch.CAPACITY];

        /** The first left key that matched each of the table's keys, by number. Empty until one is needed. */
        private @Nullable Object[] firstLeftKeys = {};

        private int probe;
        private int position;
        private int end;
        private boolean ended;

        Matches(Iterator<@Nullable Object> streamed, boolean stable, GroupingTable table, boolean buildsLeft) {
            this.stable = stable;
            this.streamed = streamed;
            this.table = table;
            this.buildsLeft = buildsLeft;
            this.probes = new PairBatch(table.fastPaths);
        }

        @Override
        public boolean hasNext() {
            while (position == end) {
                if (++probe >= probes.size() && !lookUpMore()) {
                    return false;
                }
                position = from[probe];
                end = to[probe];
            }
            return true;
        }

        private boolean lookUpMore() {
            Arrays.fill(pairs, 0, probes.size(), null);
            probes.clear();
            probe = 0;
            if (ended) {
                return false;
            }
            boolean mayWait = true;
            while (mayWait && probes.size() < PairBatch.CAPACITY && streamed.hasNext()) {
                Tuple2<?, ?> pair = Pairs.of(streamed.next());
                pairs[probes.size()] = pair;
                probes.add(pair._1(), pair._2());
                mayWait = table.isLarge()
                        && (stable || Immutability.isImmutable(pair))
                        && !probes.isLastLarge(RecordSizer.isLarge(pair._2()));
            }
            ended = probes.size() == 0;
            if (ended) {
                table.close();
            } else {
                table.findAll(probes, found, from, to);
            }
            return !ended;
        }

        @Override
        public Object next() {
            if (!hasNext()) {
                throw new NoSuchElementException();
            }
            Tuple2<?, ?> pair = requireNonNull(pairs[probe]);
            Object match = table.valueAt(position++);
            Object both = new Tuple2<>(buildsLeft ? match : pair._2(), buildsLeft ? pair._2() : match);
            return new Tuple2<>(Pairs.isScalar(pair._1()) ? pair._1() : firstLeftKey(pair._1()), both);
        }

        /** Equal keys may differ in what {@code equals} ignores. As in a group, the first one stands for all. */
        private @Nullable Object firstLeftKey(@Nullable Object streamedKey) {
            int number = found[probe];
            if (buildsLeft) {
                return table.key(number);
            }
            if (firstLeftKeys.length == 0) {
                firstLeftKeys = new Object[table.keyCount()];
            }
            if (firstLeftKeys[number] == null) {
                firstLeftKeys[number] = streamedKey;
            }
            return firstLeftKeys[number];
        }
    }
}
