package dev.quickmatch.standalone;

/**
 * A process on a worker.
 *
 * @param number an executor's id, or a driver's attempt
 */
record Child(Program program, long number, int cores) {
    record Id(String program, long number) {}

    Id id() {
        return new Id(program.id(), number);
    }
}
