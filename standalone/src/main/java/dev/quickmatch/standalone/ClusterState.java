package dev.quickmatch.standalone;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StandaloneKeys;
import dev.quickmatch.config.Values;
import dev.quickmatch.standalone.FromMaster.State;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The master's decisions. Messages go in and messages come out, each on a numbered link; there is no thread or socket
 * here, and the clock is passed in. One thread at a time.
 *
 * <p>It stores nothing. A worker knows which processes run, and a driver which of them it counts on. Whichever of the
 * two joins later settles where they differ.
 */
final class ClusterState {
    /** How long a missing driver or worker may take to join again. */
    static final long REJOIN_MILLIS = 60_000;

    /** How long an executor that was told to exit may take. */
    static final long EXIT_MILLIS = 30_000;

    static final long WARNING_MILLIS = 3000;

    private static final int MAX_BACKOFF_DOUBLINGS = 6;

    interface Outbox {
        void send(long link, FromMaster message);
    }

    /** By link. */
    final Map<Long, WorkerRecord> workers = new LinkedHashMap<>();

    /** By id, in the order of their arrival. */
    final Map<String, ProgramRecord> programs = new LinkedHashMap<>();

    private final Map<Long, ProgramRecord> applicationOfLink = new HashMap<>();
    private final int defaultCores;
    private final int retained;
    private final String page;
    private final LongSupplier clockMillis;
    private final Outbox outbox;

    /** {@code page} is as in {@link FromMaster.Launch}. */
    ClusterState(Settings settings, String page, LongSupplier clockMillis, Outbox outbox) {
        this.defaultCores = settings.find(StandaloneKeys.DEFAULT_CORES).orElse(Integer.MAX_VALUE);
        this.retained = settings.get(StandaloneKeys.RETAINED);
        this.page = page;
        this.clockMillis = clockMillis;
        this.outbox = outbox;
    }

    void receive(long link, ToMaster message) {
        WorkerRecord worker = workers.get(link);
        ProgramRecord application = applicationOfLink.get(link);
        if (message instanceof ToMaster.WorkerJoins joins) {
            join(link, joins);
        } else if (message instanceof ToMaster.ApplicationJoins joins) {
            join(link, joins);
        } else if (message instanceof ToMaster.Submit submit) {
            recordOf(submit.driver());
            schedule();
            outbox.send(link, status(submit.driver().id()));
        } else if (message instanceof ToMaster.AskStatus ask) {
            outbox.send(link, status(ask.program()));
        } else if (message instanceof ToMaster.Kill kill) {
            Optional.ofNullable(programs.get(kill.program()))
                    .filter(program -> program.outcome == null)
                    .ifPresent(this::kill);
            outbox.send(link, status(kill.program()));
        } else if (worker != null) {
            receive(worker, message);
        } else if (application != null) {
            receive(application, message);
        }
        schedule();
    }

    void disconnected(long link, String reason) {
        WorkerRecord worker = workers.get(link);
        if (worker != null) {
            lose(worker, reason);
        }
        ProgramRecord application = applicationOfLink.remove(link);
        if (application != null) {
            application.link = ProgramRecord.NO_LINK;
            application.linkChangedMillis = now();
        }
        schedule();
    }

    /** Call it about once a second. */
    void tick() {
        for (ProgramRecord program : programs.values()) {
            program.children.stream()
                    .filter(child -> child.killAtMillis <= now())
                    .forEach(this::stop);
            boolean overdue = now() - program.linkChangedMillis >= REJOIN_MILLIS;
            if (overdue) {
                dropUnconfirmed(program, placed -> true, "its worker has not joined the master again");
            }
            if (program.outcome == null
                    && !program.program.isDriver()
                    && program.link == ProgramRecord.NO_LINK
                    && (overdue || program.children.isEmpty())) {
                end(program, State.LOST, "Its driver went away without ending it.", 1);
                program.children.forEach(this::stop);
            }
            if (!program.warned && now() - program.waitingSinceMillis >= WARNING_MILLIS && isStarved(program)) {
                program.warned = true;
                tell(program, new FromMaster.Warning("No executor runs. " + whyWaiting(program)));
            }
        }
        List<ProgramRecord> ended = programs.values().stream()
                .filter(program ->
                        program.outcome != null && program.children.isEmpty() && program.link == ProgramRecord.NO_LINK)
                .sorted(Comparator.comparingLong(program -> -program.endedMillis))
                .toList();
        ended.stream().skip(retained).forEach(program -> programs.remove(program.program.id()));
        schedule();
    }

    FromMaster.Status status(String id) {
        ProgramRecord program = programs.get(id);
        if (program == null) {
            return new FromMaster.Status(State.UNKNOWN, "", 1);
        } else if (program.outcome != null) {
            return program.outcome;
        } else if (isStarved(program)) {
            return new FromMaster.Status(State.WAITING, whyWaiting(program), 0);
        }
        String hosts =
                program.staying().map(child -> child.worker.host).distinct().collect(Collectors.joining(", "));
        return new FromMaster.Status(State.RUNNING, hosts.isEmpty() ? "" : "On " + hosts + ".", 0);
    }

    private void join(long link, ToMaster.WorkerJoins joins) {
        workers.values().stream()
                .filter(known -> known.id.equals(joins.id()))
                .findAny()
                .ifPresent(earlier -> lose(earlier, "it has connected anew"));
        WorkerRecord worker = new WorkerRecord(link, joins);
        workers.put(link, worker);
        for (Child child : joins.children()) {
            ProgramRecord owner = recordOf(child.program());
            boolean wanted = takeBack(owner, child.number());
            ChildRecord found = owner.add(worker, child.number(), child.cores());
            if (!wanted) {
                stop(found);
            }
        }
        programs.values()
                .forEach(program -> dropUnconfirmed(
                        program, placed -> placed.worker().equals(worker.id), "it ended while there was no master"));
    }

    /**
     * Whether a process that a worker turns out to run is still wanted. A program that seemed lost may only have been
     * cut off from the master. An application that is not connected decides when it joins.
     */
    private boolean takeBack(ProgramRecord owner, long number) {
        if (owner.outcome != null && owner.outcome.state() == State.LOST) {
            owner.outcome = null;
            owner.linkChangedMillis = now();
        }
        return owner.outcome == null
                && (owner.program.isDriver()
                        ? owner.children.isEmpty()
                        : owner.unconfirmed.remove(number) != null || owner.link == ProgramRecord.NO_LINK);
    }

    private void join(long link, ToMaster.ApplicationJoins joins) {
        ProgramRecord application = recordOf(joins.program());
        applicationOfLink.remove(application.link);
        applicationOfLink.put(link, application);
        application.link = link;
        application.linkChangedMillis = now();
        application.demand = joins.demand();
        application.nextNumber = Math.max(application.nextNumber, joins.firstNumber());
        if (application.outcome != null && application.outcome.state() == State.KILLED) {
            tell(application, new FromMaster.Killed());
            return;
        }
        application.outcome = null;
        int soon = Placement.now(application, Integer.MAX_VALUE, workers.values(), defaultCores)
                .size();
        int cores = Placement.atBest(application.program, workers.values(), defaultCores).stream()
                .mapToInt(Placement.Grant::cores)
                .sum();
        tell(application, new FromMaster.Admitted(soon, cores));

        application.unconfirmed.clear();
        application.unconfirmed.putAll(joins.executors());
        for (ChildRecord child : application.children) {
            if (application.unconfirmed.remove(child.number) == null) {
                stop(child);
            } else if (child.worker.draining) {
                tell(application, new FromMaster.ExecutorDraining(child.number));
            }
        }
        Set<String> present = workers.values().stream().map(worker -> worker.id).collect(Collectors.toSet());
        dropUnconfirmed(
                application, placed -> present.contains(placed.worker()), "it ended while its driver had no master");
    }

    private void receive(WorkerRecord worker, ToMaster message) {
        if (message instanceof ToMaster.Drain) {
            worker.draining = true;
            worker.children.values().forEach(child -> tell(child.owner, new FromMaster.ExecutorDraining(child.number)));
        } else if (message instanceof ToMaster.Exited exited && worker.children.containsKey(exited.child())) {
            ChildRecord child = worker.children.get(exited.child());
            if (worker.draining && exited.exitCode() != 0) {
                ended(child, "its worker on " + worker.host + " was stopped", null);
            } else {
                ended(
                        child,
                        "its process on " + worker.host + " exited with code " + exited.exitCode()
                                + (exited.lastWords().isEmpty() ? "" : ". Its stderr ends:\n" + exited.lastWords()),
                        exited.exitCode());
            }
        }
    }

    private void receive(ProgramRecord application, ToMaster message) {
        if (message instanceof ToMaster.Request request) {
            application.demand = request.demand();
        } else if (message instanceof ToMaster.Release release) {
            application.unconfirmed.remove(release.number());
            application.children.stream()
                    .filter(child -> child.number == release.number())
                    .findAny()
                    .ifPresentOrElse(
                            release.kill() ? this::stop : this::expectExit,
                            () -> tell(
                                    application,
                                    new FromMaster.ExecutorEnded(release.number(), "its worker has gone", false)));
        } else if (message instanceof ToMaster.Finish finish && application.outcome == null) {
            end(application, finish.exitCode() == 0 ? State.FINISHED : State.FAILED, "", finish.exitCode());
            application.children.forEach(this::expectExit);
        }
    }

    private void lose(WorkerRecord worker, String reason) {
        workers.remove(worker.link);
        List.copyOf(worker.children.values())
                .forEach(child -> ended(child, "its worker on " + worker.host + " was lost: " + reason, null));
    }

    /** {@code exitCode} is null if the process went with its worker. */
    private void ended(ChildRecord child, String how, @Nullable Integer exitCode) {
        ProgramRecord owner = child.owner;
        owner.remove(child, how);
        if (!(owner.program.role() instanceof Program.Driver driver)) {
            tell(owner, new FromMaster.ExecutorEnded(child.number, how, exitCode != null));
        } else if (child.ending) {
            return;
        } else if (exitCode != null && exitCode == 0) {
            end(owner, State.FINISHED, "", 0);
        } else if (driver.supervised()) {
            owner.notBeforeMillis = now() + (1000L << Math.min(child.number, MAX_BACKOFF_DOUBLINGS));
        } else {
            end(
                    owner,
                    exitCode == null ? State.LOST : State.FAILED,
                    "It has ended: " + how,
                    exitCode == null ? 1 : exitCode);
        }
    }

    private void kill(ProgramRecord program) {
        end(program, State.KILLED, "", 1);
        tell(program, new FromMaster.Killed());
        program.children.forEach(this::stop);
    }

    private void end(ProgramRecord program, State state, String detail, int exitCode) {
        program.outcome = new FromMaster.Status(state, detail, exitCode);
        program.endedMillis = now();
    }

    private void dropUnconfirmed(ProgramRecord application, Predicate<FromMaster.Placed> gone, String reason) {
        for (FromMaster.Placed placed :
                application.unconfirmed.values().stream().filter(gone).toList()) {
            application.unconfirmed.remove(placed.number());
            tell(application, new FromMaster.ExecutorEnded(placed.number(), reason, false));
        }
    }

    private void expectExit(ChildRecord child) {
        child.ending = true;
        child.killAtMillis = Math.min(child.killAtMillis, now() + EXIT_MILLIS);
    }

    private void stop(ChildRecord child) {
        child.ending = true;
        child.killAtMillis = Long.MAX_VALUE;
        outbox.send(child.worker.link, new FromMaster.Stop(child.id()));
    }

    /** Drivers go first, and then applications, each in the order of arrival. One that does not fit holds up no other. */
    private void schedule() {
        programs.values().stream().filter(program -> program.program.isDriver()).forEach(this::launchMissing);
        programs.values().stream()
                .filter(program -> !program.program.isDriver())
                .forEach(this::launchMissing);
    }

    private void launchMissing(ProgramRecord program) {
        // A driver waits for the exit of an earlier attempt that has turned up again.
        if (program.processes() < program.wanted()
                && now() >= program.notBeforeMillis
                && (!program.program.isDriver() || program.children.isEmpty())) {
            for (Placement.Grant grant : Placement.now(program, program.wanted(), workers.values(), defaultCores)) {
                ChildRecord child = program.add(grant.worker(), program.nextNumber, grant.cores());
                tell(program, new FromMaster.Placed(child.number, grant.worker().id, child.cores));
                outbox.send(
                        grant.worker().link,
                        new FromMaster.Launch(new Child(program.program, child.number, child.cores), page));
            }
        }
        if (!isStarved(program)) {
            program.waitingSinceMillis = now();
            program.warned = false;
        }
    }

    private static boolean isStarved(ProgramRecord program) {
        return program.wanted() > 0 && program.processes() == 0;
    }

    private String whyWaiting(ProgramRecord program) {
        Program.Size size = program.program.size();
        String kind = program.program.isDriver() ? "driver" : "executor";
        String need = size.cores()
                + (size.cores() == 1 ? " core and " : " cores and ")
                + Values.formatBytes(size.memoryMib() * Values.MIB);
        if (now() < program.notBeforeMillis) {
            return "It will be started again, since " + program.endedChildren.element().outcome;
        } else if (workers.isEmpty()) {
            return "The master has no worker. Start one with sbin/start-worker.sh.";
        } else if (size.maxCores() == 0 && size.cores() > defaultCores) {
            return "The master's " + StandaloneKeys.DEFAULT_CORES.key() + " is below " + size.cores()
                    + ". Set --total-executor-cores.";
        } else if (Placement.atBest(program.program, workers.values(), defaultCores)
                .isEmpty()) {
            return "No worker has " + need + ". Ask for less with --" + kind + "-memory and --" + kind + "-cores.";
        }
        return "No worker has " + need
                + " free. Wait for other applications, or limit them with --total-executor-cores.";
    }

    private ProgramRecord recordOf(Program program) {
        return programs.computeIfAbsent(program.id(), absent -> new ProgramRecord(program, now()));
    }

    private void tell(ProgramRecord application, FromMaster message) {
        if (application.link != ProgramRecord.NO_LINK) {
            outbox.send(application.link, message);
        }
    }

    private long now() {
        return clockMillis.getAsLong();
    }
}
