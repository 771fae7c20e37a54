package dev.quickmatch.shuffle;

import dev.quickmatch.memory.Reservation;
import dev.quickmatch.memory.SizeEstimator;

/** Keys with values in memory, and the watch on how much of the budget they take. */
public abstract class KeyedTable implements AutoCloseable {
    private static final int FIRST_CHECK = 16;
    private static final int MOST_UNCHECKED = 16 * 1024;

    /** Keeps every array's length, doubled, within an int. */
    private static final int MAX_ROWS = 1 << 28;

    private final Workspace workspace;
    private final Reservation reservation;
    protected KeyIndex keys;
    protected Column values;
    private long checkedRecords;
    private int checkInterval = FIRST_CHECK;
    private int untilCheck = FIRST_CHECK;

    protected KeyedTable(Workspace workspace, Reservation reservation) {
        this.workspace = workspace;
        this.reservation = reservation;
        this.keys = new KeyIndex(workspace.fastPaths());
        this.values = new Column(workspace.fastPaths());
    }

    public final int keyCount() {
        return keys.size();
    }

    /** Call after each record. Returns false if the table has outgrown its memory. */
    public final boolean stillFits() {
        return --untilCheck > 0 || measure();
    }

    /** Measures after every eighth of growth, and reserves for the next eighth. */
    private boolean measure() {
        workspace.checkpoint().run();
        checkedRecords += checkInterval;
        checkInterval = (int) Math.max(FIRST_CHECK, Math.min(MOST_UNCHECKED, checkedRecords / 8));
        untilCheck = checkInterval;
        SizeEstimator estimator = new SizeEstimator();
        long bytes = keys.estimateBytes(estimator) + values.estimateBytes(estimator) + extraBytes();
        return values.size() < MAX_ROWS && reservation.tryResize(bytes + bytes / 8);
    }

    /** What a subclass holds beside the keys and values. */
    long extraBytes() {
        return 0;
    }

    /** Empties the table, which can then be filled again. */
    @Override
    public void close() {
        keys = new KeyIndex(workspace.fastPaths());
        values = new Column(workspace.fastPaths());
        checkedRecords = 0;
        checkInterval = FIRST_CHECK;
        untilCheck = FIRST_CHECK;
        reservation.close();
    }
}
