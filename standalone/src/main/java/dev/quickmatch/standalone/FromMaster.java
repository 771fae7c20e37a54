package dev.quickmatch.standalone;

/** What the master tells workers, drivers and submitters. */
sealed interface FromMaster {
    /** Starts a process. {@code page} is the address of the master's page, without a scheme. */
    record Launch(Child child, String page) implements FromMaster {}

    record Stop(Child.Id child) implements FromMaster {}

    /** Asks for the end of a standard output or error. */
    record ReadLog(long request, Child.Id child, boolean errors) implements FromMaster {}

    /**
     * What an application may expect.
     *
     * @param executors how many would fit now
     * @param cores how many it would have on an idle cluster
     */
    record Admitted(int executors, int cores) implements FromMaster {}

    /** An executor is being started. */
    record Placed(long number, String worker, int cores) implements FromMaster {}

    record ExecutorDraining(long number) implements FromMaster {}

    /** {@code failed} is false if the cluster took it away. */
    record ExecutorEnded(long number, String reason, boolean failed) implements FromMaster {}

    /** For the user. */
    record Warning(String message) implements FromMaster {}

    /** The application gets no more executors. */
    record Killed() implements FromMaster {}

    /** How a program is doing. {@code detail} says where it runs, why it waits or how it ended. */
    record Status(State state, String detail, int exitCode) implements FromMaster {}

    enum State {
        WAITING,
        RUNNING,
        FINISHED,
        FAILED,
        KILLED,

        /** Its driver went away without a word, or with its worker. */
        LOST,

        UNKNOWN;

        boolean hasEnded() {
            return this != WAITING && this != RUNNING;
        }
    }
}
