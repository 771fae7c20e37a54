package dev.quickmatch.scheduler;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.plan.StagePlan;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.storage.BlockId;
import dev.quickmatch.storage.CacheLevel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Lets executors leave without loss. What one holds is copied to the shared store or to another executor, while it goes
 * on serving and may even take tasks. The locations change only when the copy is reported, so a hand-over that is cut
 * short changes nothing.
 */
final class HandOvers {
    static final long RETRY_MILLIS = 10_000;

    private static final int MAX_TRIES = 3;

    /** Idle executors leave at most so many executors' data on one, so that a large application does not fill a disk. */
    private static final int MAX_INHERITED = 3;

    enum Progress {
        /** It holds nothing, and no task may still read from it. */
        DONE,
        PENDING,
        /** Its data has nowhere to go, or cannot be copied. */
        IMPOSSIBLE
    }

    /** {@code copier} is the executor that takes the data, or else {@code from} itself. {@code blocks} include those that the store has already. */
    private record Transfer(ToExecutor.HandOver order, LiveExecutor from, LiveExecutor copier, Set<BlockId> blocks) {}

    /** One executor's attempt to leave. It ends if that executor takes another task. */
    private static final class Departure {
        final long tasksTaken;
        int tries;
        long nextTryMillis = Long.MIN_VALUE;

        Departure(long tasksTaken) {
            this.tasksTaken = tasksTaken;
        }
    }

    private final SchedulerPolicy.HandOverTo destination;
    private final ActiveJobs activeJobs;
    private final LiveExecutors executors;
    private final ExecutorExclusion exclusion;
    private final DataLocations locations;
    private final Consumer<Command> commands;
    private final LongConsumer wakeBy;
    private final Map<Long, Transfer> transfers = new HashMap<>();
    private final Map<LiveExecutor, Departure> departures = new HashMap<>();
    private final Map<LiveExecutor, Integer> inherited = new HashMap<>();

    /** For each executor, the attempts that were told to read from it what has since moved. */
    private final Map<LiveExecutor, List<TaskAttempt>> readers = new HashMap<>();

    private long nextReviewMillis = Long.MIN_VALUE;
    private boolean justWarned;

    /** A restarted scheduler goes on counting, since earlier reports may still arrive. */
    long nextId;

    HandOvers(
            SchedulerPolicy.HandOverTo destination,
            ActiveJobs activeJobs,
            LiveExecutors executors,
            ExecutorExclusion exclusion,
            DataLocations locations,
            Consumer<Command> commands,
            LongConsumer wakeBy) {
        this.destination = destination;
        this.activeJobs = activeJobs;
        this.executors = executors;
        this.exclusion = exclusion;
        this.locations = locations;
        this.commands = commands;
        this.wakeBy = wakeBy;
    }

    /** How many executors are handing over now. */
    int count() {
        return transfers.size();
    }

    /** The cluster is about to take the executor away. */
    void warned(String executor) {
        justWarned |= exclusion.drain(executor, true);
    }

    /** Empties and releases the executors that the cluster is about to take away. Call it after tasks have been launched. */
    void reviewDraining(long nowMillis) {
        if (justWarned) {
            // Warnings come one at a time, and an executor whose own is on its way must not be chosen as an heir.
            justWarned = false;
            nextReviewMillis = nowMillis + DynamicAllocator.REVIEW_MILLIS;
        }
        if (destination == SchedulerPolicy.HandOverTo.NOWHERE || !exclusion.drainsAny()) {
            return;
        } else if (nowMillis < nextReviewMillis) {
            wakeBy.accept(nextReviewMillis);
            return;
        }
        nextReviewMillis = nowMillis + DynamicAllocator.REVIEW_MILLIS;
        for (LiveExecutor executor :
                executors.all().stream().filter(exclusion::isDraining).toList()) {
            if (advance(executor, nowMillis) == Progress.DONE
                    && executor.attempts.isEmpty()
                    && (executor.avoided || activeJobs.runnable().isEmpty())) {
                retire(executor, nowMillis);
            }
        }
    }

    /** Takes the next step towards an executor's leaving. */
    Progress advance(LiveExecutor executor, long nowMillis) {
        if (transfers.values().stream()
                .anyMatch(transfer -> transfer.from() == executor || transfer.copier() == executor)) {
            return Progress.PENDING;
        } else if (!locations.holdsAnything(executor)) {
            return isRead(executor) ? Progress.PENDING : Progress.DONE;
        }
        Departure departure =
                isLeaving(executor) ? requireNonNull(departures.get(executor)) : new Departure(executor.tasksTaken);
        LiveExecutor copier = switch (destination) {
            case NOWHERE -> null;
            case EXECUTORS -> heirOf(executor);
            case STORE -> executor;
        };
        // The cluster may never act on its warning, and an executor that cannot leave should not stand idle.
        if (departure.tries == MAX_TRIES && exclusion.drain(executor.id(), false)) {
            wakeBy.accept(nowMillis);
        }
        if (copier == null || departure.tries == MAX_TRIES) {
            return Progress.IMPOSSIBLE;
        } else if (nowMillis < departure.nextTryMillis) {
            wakeBy.accept(departure.nextTryMillis);
            return Progress.PENDING;
        }
        departures.put(executor, departure);
        departure.tries++;
        departure.nextTryMillis = nowMillis + RETRY_MILLIS;
        Map<BlockId, CacheLevel> toCopy = locations.blocksOf(executor);
        Set<BlockId> blocks = new LinkedHashSet<>(toCopy.keySet());
        toCopy.keySet()
                .removeIf(block -> locations.holders(block.rdd(), block.partition()).stream()
                        .anyMatch(LiveExecutor::isStored));
        ToExecutor.HandOver order =
                new ToExecutor.HandOver(nextId++, executor.peer, locations.mapsOf(executor), toCopy);
        transfers.put(order.id(), new Transfer(order, executor, copier, blocks));
        commands.accept(new Command.Send(copier.id(), order));
        return Progress.PENDING;
    }

    /** Whether a running task may still fetch from the executor what that has handed over. */
    boolean isRead(LiveExecutor executor) {
        return readers.getOrDefault(executor, List.of()).stream().anyMatch(attempt -> attempt.active);
    }

    private boolean isLeaving(LiveExecutor executor) {
        Departure departure = departures.get(executor);
        return departure != null && departure.tasksTaken == executor.tasksTaken;
    }

    /** The staying executor that has been given the least. */
    private @Nullable LiveExecutor heirOf(LiveExecutor leaver) {
        inherited.keySet().removeIf(executor -> !locations.holdsAnything(executor));
        Map<LiveExecutor, Integer> load = new HashMap<>(inherited);
        Set<LiveExecutor> leavers = new HashSet<>(Set.of(leaver));
        for (Transfer transfer : transfers.values()) {
            load.merge(transfer.copier(), worthOf(transfer.from()), Integer::sum);
            leavers.add(transfer.from());
        }
        int most = exclusion.isDraining(leaver) ? Integer.MAX_VALUE : MAX_INHERITED - worthOf(leaver);
        return executors.all().stream()
                .filter(other ->
                        !leavers.contains(other) && !isLeaving(other) && !other.avoided && !exclusion.isDraining(other))
                .filter(other -> load.getOrDefault(other, 0) <= most)
                .min(Comparator.comparingInt(other -> load.getOrDefault(other, 0)))
                .orElse(null);
    }

    /** Of how many executors it holds the data. */
    private int worthOf(LiveExecutor executor) {
        return 1 + inherited.getOrDefault(executor, 0);
    }

    void reported(String copier, ToDriver.HandedOver report, long nextTaskId) {
        Transfer transfer = transfers.remove(report.id());
        report.holders().forEach((id, holder) -> {
            ShuffleLocations shuffle = locations.find(id);
            if (shuffle != null && transfer != null) {
                if (holder.isStored()) {
                    shuffle.files.add(holder.executorId());
                }
                shuffle.move(
                        Set.copyOf(requireNonNull(transfer.order().maps().get(id))),
                        transfer.from(),
                        holder.isStored() ? LiveExecutor.stored(holder) : transfer.copier(),
                        nextTaskId);
            } else if (holder.isStored()) {
                commands.accept(new Command.DeleteStored(List.of(holder.executorId())));
            } else if (shuffle == null && executors.find(copier) != null) {
                commands.accept(new Command.Send(copier, new ToExecutor.DropShuffle(id)));
            }
        });
        if (transfer != null) {
            finish(transfer, report, nextTaskId);
        }
    }

    private void finish(Transfer transfer, ToDriver.HandedOver report, long nextTaskId) {
        LiveExecutor from = transfer.from();
        Set<BlockId> blocks = transfer.blocks();
        // An executor that has found work again keeps its cached partitions too, since tasks are quickest there.
        if (isLeaving(from) || exclusion.isDraining(from)) {
            for (BlockId block : blocks) {
                if (locations.holders(block.rdd(), block.partition()).stream()
                        .anyMatch(holder -> holder != from && (holder.isStored() || holder == transfer.copier()))) {
                    locations.blockChanged(block, from, false, nextTaskId);
                }
            }
        }
        if (transfer.copier() != from && report.failure() == null) {
            inherited.merge(transfer.copier(), worthOf(from), Integer::sum);
        }
        Departure departure = requireNonNull(departures.get(from));
        if (report.failure() == null
                && Collections.disjoint(blocks, locations.blocksOf(from).keySet())) {
            departure.tries = 0;
            departure.nextTryMillis = Long.MIN_VALUE;
        } else if (report.failure() != null && departure.tries == MAX_TRIES) {
            commands.accept(
                    new Command.Warn("Executor " + from.id() + " cannot hand over what it holds: " + report.failure()));
        }
        noteReaders(transfer);
        activeJobs.all().forEach(StageRun::updateAfterLoss);
        activeJobs.invalidate();
    }

    private void noteReaders(Transfer transfer) {
        Set<Integer> rdds = transfer.blocks().stream().map(BlockId::rdd).collect(Collectors.toSet());
        List<TaskAttempt> attempts = readers.computeIfAbsent(transfer.from(), absent -> new ArrayList<>());
        attempts.removeIf(attempt -> !attempt.active);
        for (StageRun run : activeJobs.all()) {
            StagePlan plan = run.stage.plan();
            if (plan.steps().stream().anyMatch(step -> rdds.contains(step.rdd()))
                    || !Collections.disjoint(
                            plan.shufflesNeeded(step -> false),
                            transfer.order().maps().keySet())) {
                run.running.values().forEach(attempts::addAll);
            }
        }
    }

    /** No running job reads what the executor held, so no job needs to be planned again. */
    void retire(LiveExecutor executor, long nowMillis) {
        executors.remove(executor.id());
        locations.forget(executor);
        activeJobs.all().forEach(run -> run.taskBuilder.sentDefinitions.remove(executor));
        forget(executor);
        commands.accept(new Command.Retire(executor.id()));
        // Avoided executors may be all that is left.
        wakeBy.accept(nowMillis);
    }

    /** The executor has gone, which cuts short the hand-overs that it had a part in. */
    void forget(LiveExecutor gone) {
        transfers.values().removeIf(transfer -> transfer.from() == gone || transfer.copier() == gone);
        departures.remove(gone);
        inherited.remove(gone);
        readers.remove(gone);
        exclusion.executorsChanged();
        exclusion.drain(gone.id(), false);
    }
}
