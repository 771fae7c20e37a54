package dev.quickmatch.it;

import dev.quickmatch.it.ChaosApplication.Report;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/**
 * Harms executors during one run, as a seed decides. Its moments are reports of tasks, which every correct run must
 * make, so a fault lands however fast the machine is. A seed repeats the faults, but not the races around them.
 *
 * <p>The first fault ends an executor in the middle of a task, and the second comes while that loss is made good. One
 * more comes in the save, and for half of the seeds one at any moment.
 */
final class Saboteur implements ChaosApplication.Watcher {
    enum Harm {
        KILL,
        /** Frozen, and killed after the driver has given it up. */
        FREEZE,
        /** Frozen, and continued after the driver has given it up. */
        FREEZE_AND_WAKE,
        /** Frozen for less than the timeout. */
        PAUSE
    }

    enum Occasion {
        FIRST,
        RECOVERY,
        SAVE,
        ANY
    }

    /** Without a delay it hits the task that reports. With one it hits any executor, wherever that has got to. */
    record Fault(Occasion occasion, Harm harm, int delayMillis, int victim, int frozenMillis) {}

    /** Its time runs from when it was frozen if it is paused, and else from when it was given up. */
    private final class Frozen {
        final ProcessHandle executor;
        final Fault fault;
        private long sinceNanos = System.nanoTime();

        Frozen(ProcessHandle executor, Fault fault) {
            this.executor = executor;
            this.fault = fault;
        }

        boolean isDue() {
            if (fault.harm() != Harm.PAUSE && !application.hasGivenUp(executor)) {
                sinceNanos = System.nanoTime();
                return false;
            }
            return System.nanoTime() - sinceNanos > fault.frozenMillis() * 1_000_000L;
        }
    }

    private final ChaosApplication application;
    private final SortedMap<String, Integer> faultFree;
    private final SplittableRandom random;
    private final Map<String, Integer> seen = new HashMap<>();
    private final Map<String, Fault> planned = new HashMap<>();
    private final List<Fault> landed = new ArrayList<>();
    private final List<Frozen> frozen = new ArrayList<>();
    private final List<ProcessHandle> woken = new ArrayList<>();
    private final String firstMoment;
    private final Fault inRecovery;
    private int repeatsBeforeRecoveryFault;

    /** {@code faultFree} has how often a run without faults made each report. */
    Saboteur(long seed, ChaosApplication application, SortedMap<String, Integer> faultFree) {
        this.application = application;
        this.faultFree = faultFree;
        random = new SplittableRandom(seed);
        if (random.nextBoolean()) {
            planned.put(moment(any -> true), fault(Occasion.ANY));
        }
        planned.put(moment(text -> text.startsWith("save")), fault(Occasion.SAVE));
        firstMoment = moment(text -> !text.startsWith("save"));
        planned.put(firstMoment, fault(Occasion.FIRST));
        inRecovery = fault(Occasion.RECOVERY);
        repeatsBeforeRecoveryFault = random.nextInt(12);
    }

    private String moment(Predicate<String> wanted) {
        List<String> moments = faultFree.keySet().stream().filter(wanted).toList();
        return moments.get(random.nextInt(moments.size()));
    }

    private Fault fault(Occasion occasion) {
        boolean first = occasion == Occasion.FIRST;
        List<Harm> harms = List.of(Harm.KILL, Harm.KILL, Harm.FREEZE, Harm.FREEZE_AND_WAKE, Harm.PAUSE);
        return new Fault(
                occasion,
                harms.get(random.nextInt(first ? harms.size() - 1 : harms.size())),
                first || random.nextInt(3) == 0 ? 0 : random.nextInt(1, 30),
                random.nextInt(Integer.MAX_VALUE),
                random.nextInt(800));
    }

    List<Fault> landed() {
        return landed;
    }

    @Override
    public void reported(Report report) throws Exception {
        int times = seen.merge(report.text(), 1, Integer::sum);
        Fault fault = isInRecovery(report.text(), times) ? inRecovery : planned.remove(report.text());
        if (fault == null) {
            application.answer(report);
        } else if (fault.delayMillis() == 0) {
            strike(fault, application.senderOf(report));
            application.answer(report);
        } else {
            application.answer(report);
            Thread.sleep(fault.delayMillis());
            strike(fault, Optional.empty());
        }
    }

    /** At some report that is made again, and at the latest when the task that was hit first is back where it was. */
    private boolean isInRecovery(String text, int times) {
        if (planned.containsKey(firstMoment) || planned.containsKey(text) || repeatsBeforeRecoveryFault < 0) {
            return false;
        }
        if (text.equals(firstMoment)) {
            repeatsBeforeRecoveryFault = -1;
        } else if (times > faultFree.getOrDefault(text, 0)) {
            repeatsBeforeRecoveryFault--;
        }
        return repeatsBeforeRecoveryFault < 0;
    }

    private void strike(Fault fault, Optional<ProcessHandle> chosen) {
        List<ProcessHandle> executors = application.executors().stream()
                .filter(executor -> frozen.stream().noneMatch(ice -> ice.executor.equals(executor)))
                .toList();
        if (executors.isEmpty()) {
            return;
        }
        ProcessHandle victim = chosen.orElse(executors.get(fault.victim() % executors.size()));
        if (fault.harm() == Harm.KILL) {
            victim.destroyForcibly();
        } else {
            Signals.freeze(victim);
            frozen.add(new Frozen(victim, fault));
        }
        landed.add(fault);
    }

    @Override
    public void tick() {
        List.copyOf(frozen).stream().filter(Frozen::isDue).forEach(this::release);
    }

    /** Leaves nothing frozen, and waits until the executors that woke to find themselves given up have exited. */
    void finish() throws Exception {
        List.copyOf(frozen).forEach(this::release);
        Await.until(
                "the executors that were given up exit", () -> woken.stream().allMatch(Signals::hasExited));
    }

    private void release(Frozen ice) {
        frozen.remove(ice);
        if (ice.fault.harm() == Harm.FREEZE) {
            ice.executor.destroyForcibly();
            return;
        }
        if (application.hasGivenUp(ice.executor)) {
            woken.add(ice.executor);
        }
        Signals.thaw(ice.executor);
    }
}
