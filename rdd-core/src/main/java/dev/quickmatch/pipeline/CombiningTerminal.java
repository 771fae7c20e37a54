package dev.quickmatch.pipeline;

import dev.quickmatch.plan.Op;
import dev.quickmatch.shuffle.CombiningTable;
import dev.quickmatch.shuffle.Pairs;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Combines pairs before a shuffle, for as long as that reduces them. A template of {@link ClassCopies}.
 *
 * <p>The table is judged each time its keys double. If few records found their key there, it is emptied, and records
 * pass it by for a while. Each pause and each later trial is in proportion to the records seen, so trials cost a
 * bounded share, and a long partition still finds out that its many keys do repeat.
 *
 * <p>A program can tell how often a key's first value is made, as by a zero that is not neutral. So where a function
 * makes it, the table is judged only when it is full.
 */
final class CombiningTerminal implements Terminal {
    private static final int FIRST_TRIAL_KEYS = 1 << 16;
    private static final double WORTHWHILE_RECORDS_PER_KEY = 1.25;
    private static final int PAUSE_FACTOR = 8;

    private final CombiningTable table;
    private final Terminal shuffle;
    private final long firstTrialKeys;
    private long earlierRecords;
    private long tableRecords;
    private long judgedAtKeys;
    private long toBypass;

    CombiningTerminal(CombiningTable table, Terminal shuffle, Op.Combine combine) {
        this.firstTrialKeys = combine.create() == null ? FIRST_TRIAL_KEYS : Long.MAX_VALUE;
        this.judgedAtKeys = firstTrialKeys;
        this.table = table;
        this.shuffle = shuffle;
    }

    @Override
    public void accept(@Nullable Object record) throws Exception {
        Tuple2<?, ?> pair = Pairs.of(record);
        if (toBypass > 0) {
            toBypass--;
            shuffle.accept(table.alone(pair));
            return;
        }
        boolean fits = table.add(pair._1(), pair._2());
        tableRecords++;
        if (!fits || table.keyCount() >= judgedAtKeys) {
            judge(fits);
        }
    }

    private void judge(boolean fits) throws Exception {
        boolean reduces = (double) tableRecords >= WORTHWHILE_RECORDS_PER_KEY * table.keyCount();
        if (reduces && fits) {
            judgedAtKeys *= 2;
            return;
        }
        flush();
        if (!reduces) {
            toBypass = PAUSE_FACTOR * earlierRecords;
            earlierRecords += toBypass;
        }
        judgedAtKeys = Math.max(firstTrialKeys, earlierRecords / PAUSE_FACTOR);
    }

    private void flush() throws Exception {
        for (Iterator<?> pairs = table.drain(); pairs.hasNext(); ) {
            shuffle.accept(pairs.next());
        }
        earlierRecords += tableRecords;
        tableRecords = 0;
    }

    @Override
    public List<byte[]> finish() throws Exception {
        flush();
        return shuffle.finish();
    }
}
