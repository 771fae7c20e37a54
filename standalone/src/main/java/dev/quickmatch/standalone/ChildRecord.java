package dev.quickmatch.standalone;

import org.jspecify.annotations.Nullable;

/** An executor or a driver on a worker, as the master sees it. */
final class ChildRecord {
    final ProgramRecord owner;
    final WorkerRecord worker;
    final long number;
    final int cores;

    /** Whether it is on its way out, and no longer counts for its program. */
    boolean ending;

    /** When it is killed, if it is still there. */
    long killAtMillis = Long.MAX_VALUE;

    /** Null while it runs. */
    @Nullable
    String outcome;

    ChildRecord(ProgramRecord owner, WorkerRecord worker, long number, int cores) {
        this.owner = owner;
        this.worker = worker;
        this.number = number;
        this.cores = cores;
    }

    Child.Id id() {
        return new Child.Id(owner.program.id(), number);
    }
}
