package dev.quickmatch.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.config.Values;
import dev.quickmatch.plan.Node;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A million tasks on ten thousand executors. Not run with the tests: see docs/scaling.md. */
class ScalingBenchmark {
    private static final int HOSTS = 2500;
    private static final int HOSTS_PER_RACK = 50;
    private static final int EXECUTORS = 10_000;
    private static final int SLOTS = 4;
    private static final int MAPS = 900_000;
    private static final int REDUCERS = 100_000;
    private static final int LOSSES = 20;
    private static final int LOSS_EVERY_MILLIS = 1500;

    @Test
    void aMillionTasksOnTenThousandExecutors() {
        Simulation world = start();
        world.runUntil(() -> false);
        assertThat(world.referee.close().values()).singleElement().isInstanceOf(Command.JobSucceeded.class);
        double seconds = (double) world.schedulerNanos / 1e9;
        System.out.printf(
                Locale.ROOT,
                "%,d launches in %,d decisions, in %.1f s of the scheduler's time: %,.0f decisions and %,.0f launches a second. The slowest took %d ms.%n",
                world.launches,
                world.decisions,
                seconds,
                (double) world.decisions / seconds,
                (double) world.launches / seconds,
                TimeUnit.NANOSECONDS.toMillis(world.slowestDecisionNanos));
        world = null;
        System.out.printf(
                Locale.ROOT,
                "The scheduler's heap: %s when the map stage has begun, %s when the reducers have.%n",
                Values.formatBytes(heapAfter(100_000)),
                Values.formatBytes(heapAfter(MAPS + REDUCERS / 2)));
    }

    /** What the heap loses when the scheduler is dropped, and with it the job's stages and splits. */
    private static long heapAfter(long launches) {
        Simulation world = start();
        world.runUntil(() -> world.launches >= launches);
        long with = usedHeap();
        world.scheduler = null;
        try {
            return with - usedHeap();
        } finally {
            Reference.reachabilityFence(world);
        }
    }

    private static Simulation start() {
        Random random = new Random(1);
        Simulation world = new Simulation(random, Plans.policy(), new Simulation.Weather(0.0001, 0, 0));
        List<String> hosts =
                IntStream.range(0, HOSTS).mapToObj(host -> "host" + host).toList();
        world.scheduler.learnRacks(IntStream.range(0, HOSTS)
                .boxed()
                .collect(Collectors.toMap(hosts::get, host -> "/rack" + host / HOSTS_PER_RACK)));
        IntStream.range(0, EXECUTORS).forEach(i -> world.add(hosts.get(i % HOSTS), SLOTS));
        Node blocks = world.input(Stream.generate(
                        () -> random.ints(3, 0, HOSTS).mapToObj(hosts::get).toList())
                .limit(MAPS)
                .toList());
        Node shuffled = world.shuffle(blocks, REDUCERS);
        world.submit(shuffled, Plans.all(shuffled), Map.of());
        for (int i = 1; i <= LOSSES; i++) {
            world.after(
                    (long) i * LOSS_EVERY_MILLIS,
                    () -> world.kill(world.alive.get(random.nextInt(world.alive.size())), 100, false));
        }
        return world;
    }

    private static long usedHeap() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
