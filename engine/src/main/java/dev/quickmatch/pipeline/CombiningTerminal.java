package dev.quickmatch.pipeline;

import dev.quickmatch.codec.LosslessCopyCheck;
import dev.quickmatch.plan.Op;
import dev.quickmatch.shuffle.CombiningTable;
import dev.quickmatch.shuffle.DeferredPairs;
import dev.quickmatch.shuffle.Pairs;
import dev.quickmatch.shuffle.Workspace;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Combines pairs before a shuffle, for as long as that reduces them. A template of {@link ClassCopies}.
 *
 * <p>Each time the table's keys double, it checks how many records have found their key there meanwhile. If few did, the table is
 * emptied, and records bypass it for a while. Each pause and each later trial is in proportion to the records seen, so
 * trials cost a bounded share, and a long partition still finds out that its many keys do repeat.
 *
 * <p>In two cases the table is given up only when it is full. One is where a function makes each key's first value,
 * since a program can tell how often that runs, as by a zero that is not neutral. The other is where a value would lose
 * something, such as a transient field, by being merged only after the shuffle.
 *
 * <p>Combined values may be far larger than the values, as histograms are. To ship each tableful of those would cost
 * many times the input, so once they fill the table, the remaining pairs are deferred, and combined key by key.
 */
@SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
final class CombiningTerminal implements Terminal {
    private static final int FIRST_TRIAL_KEYS = 1 << 15;
    private static final double WORTHWHILE_RECORDS_PER_KEY = 1.25;
    private static final int PAUSE_FACTOR = 8;
    private static final int DEFERRED_FROM_EXPANSION = 4;

    private final CombiningTable table;
    private final Terminal shuffle;
    private final Op.Combine combine;
    private final Workspace workspace;
    private final long firstTrialKeys;
    private @Nullable DeferredPairs deferred;
    private boolean mayDefer;
    private long earlierRecords;
    private long tableRecords;
    private long nextCheckKeys;

    /** The table's records and keys at its last check. Its first check only notes them. */
    private long checkedRecords;

    private long checkedKeys;
    private long toBypass;

    CombiningTerminal(CombiningTable table, Terminal shuffle, Op.Combine combine, Workspace workspace) {
        this.combine = combine;
        this.workspace = workspace;
        this.mayDefer = combine.create() != null;
        this.firstTrialKeys = combine.create() == null ? FIRST_TRIAL_KEYS : Long.MAX_VALUE;
        this.nextCheckKeys = firstTrialKeys;
        this.table = table;
        this.shuffle = shuffle;
    }

    @Override
    public void accept(@Nullable Object record) throws Exception {
        Tuple2<?, ?> pair = Pairs.of(record);
        if (toBypass > 0) {
            toBypass--;
            shuffle.accept(
                    combine.create() == null
                            ? pair
                            : new Tuple2<>(pair._1(), combine.create().call(pair._2())));
            return;
        } else if (deferred != null && deferred.tryAdd(pair)) {
            return;
        } else if (deferred != null) {
            flushDeferred();
        }
        boolean fits = table.add(pair._1(), pair._2());
        tableRecords++;
        if (!fits || table.keyCount() >= nextCheckKeys) {
            // Not the pair, which the JIT could then no longer do without.
            checkReduction(fits, pair._2());
        }
    }

    private void checkReduction(boolean fits, @Nullable Object lastValue) throws Exception {
        // Every table begins with misses, which say nothing about the records to come, unless it is full and must begin
        // again.
        long records = tableRecords - (fits ? checkedRecords : 0);
        long keys = table.keyCount() - (fits ? checkedKeys : 0);
        boolean reduces = (double) records >= WORTHWHILE_RECORDS_PER_KEY * (double) keys;
        if (fits && (reduces || checkedKeys == 0 || !new LosslessCopyCheck(workspace.codecs()).isLossless(lastValue))) {
            checkedRecords = tableRecords;
            checkedKeys = table.keyCount();
            nextCheckKeys *= 2;
            return;
        }
        boolean expands = table.expansion() >= DEFERRED_FROM_EXPANSION;
        flush();
        if (expands && mayDefer) {
            deferred = new DeferredPairs(workspace);
            mayDefer = false;
        } else if (!reduces) {
            toBypass = PAUSE_FACTOR * earlierRecords;
            earlierRecords += toBypass;
        }
        nextCheckKeys = Math.max(firstTrialKeys, earlierRecords / PAUSE_FACTOR / 2);
    }

    private void flush() throws Exception {
        for (Iterator<?> pairs = table.drain(); pairs.hasNext(); ) {
            shuffle.accept(pairs.next());
        }
        earlierRecords += tableRecords;
        tableRecords = 0;
        checkedRecords = 0;
        checkedKeys = 0;
    }

    private void flushDeferred() throws Exception {
        for (Iterator<?> groups = deferred.groups(); groups.hasNext(); ) {
            Tuple2<?, ?> group = Pairs.of(groups.next());
            Iterator<?> values = ((List<?>) group._2()).iterator();
            Object combined = combine.create().call(values.next());
            while (values.hasNext()) {
                combined = combine.mergeValue().call(combined, values.next());
            }
            shuffle.accept(new Tuple2<>(group._1(), combined));
        }
        deferred = null;
    }

    @Override
    public List<byte[]> finish() throws Exception {
        flush();
        if (deferred != null) {
            flushDeferred();
        }
        return shuffle.finish();
    }
}
