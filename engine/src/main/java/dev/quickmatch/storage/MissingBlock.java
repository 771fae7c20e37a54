package dev.quickmatch.storage;

/**
 * A cached partition was lost while a task was reading it. It is not the task's fault: the next attempt recomputes it.
 */
public final class MissingBlock extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public MissingBlock(BlockId block, String reason) {
        super("Cannot read on in partition " + block.partition() + " of RDD " + block.rdd() + ": " + reason);
    }
}
