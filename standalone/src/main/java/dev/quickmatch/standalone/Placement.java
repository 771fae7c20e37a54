package dev.quickmatch.standalone;

import dev.quickmatch.driver.provider.HostPreferences;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses workers for a program's processes: near its waiting tasks' input, and otherwise spread out. */
final class Placement {
    record Grant(WorkerRecord worker, int cores) {}

    /** What is left of one worker while the choice is made. */
    private static final class Offer {
        final WorkerRecord worker;
        int cores;
        long memoryMib;
        int processes;

        Offer(WorkerRecord worker, int cores, long memoryMib) {
            this.worker = worker;
            this.cores = cores;
            this.memoryMib = memoryMib;
        }
    }

    private final Program.Size size;
    private final List<Offer> offers = new ArrayList<>();
    private final Map<String, Integer> tasksByHost = new HashMap<>();
    private int coresLeft;
    private int processes;

    private Placement(Program.Size size, int defaultCores) {
        this.size = size;
        this.coresLeft = size.maxCores() > 0 ? size.maxCores() : defaultCores;
    }

    /** The further processes that fit now, of {@code wanted} in all. */
    static List<Grant> now(ProgramRecord program, int wanted, Collection<WorkerRecord> workers, int defaultCores) {
        Placement placement = new Placement(program.program.size(), defaultCores);
        placement.coresLeft -= program.cores();
        placement.processes = program.processes();
        placement.tasksByHost.putAll(program.demand.tasksByHost());
        for (WorkerRecord worker : workers) {
            // An executor that grows cannot do so later, so it waits for the cores that are about to be free.
            if (!worker.draining
                    && !(placement.size.grows()
                            && worker.children.values().stream().anyMatch(child -> child.ending))) {
                Offer offer = new Offer(worker, worker.freeCores(), worker.freeMemoryMib());
                offer.processes = (int) worker.children.values().stream()
                        .filter(child -> child.owner == program && !child.ending)
                        .count();
                placement.offers.add(offer);
            }
        }
        return placement.choose(wanted);
    }

    /** What the program would get if nothing else ran. */
    static List<Grant> atBest(Program program, Collection<WorkerRecord> workers, int defaultCores) {
        Placement placement = new Placement(program.size(), defaultCores);
        workers.stream()
                .filter(worker -> !worker.draining)
                .forEach(worker -> placement.offers.add(new Offer(worker, worker.cores, worker.memoryMib)));
        return placement.choose(Integer.MAX_VALUE);
    }

    private List<Grant> choose(int wanted) {
        List<Offer> chosen = new ArrayList<>();
        for (; processes < Math.min(wanted, size.maxProcesses()); processes++) {
            Offer offer = best();
            if (offer == null || !takeCores(offer)) {
                break;
            }
            offer.memoryMib -= size.memoryMib();
            offer.processes++;
            chosen.add(offer);
        }
        int[] cores = new int[chosen.size()];
        Arrays.fill(cores, size.cores());
        for (boolean grew = size.grows(); grew; ) {
            grew = false;
            for (int i = 0; i < cores.length; i++) {
                if (takeCores(chosen.get(i))) {
                    cores[i] += size.cores();
                    grew = true;
                }
            }
        }
        return IntStream.range(0, cores.length)
                .mapToObj(i -> new Grant(chosen.get(i).worker, cores[i]))
                .toList();
    }

    private boolean takeCores(Offer offer) {
        if (Math.min(offer.cores, coresLeft) < size.cores()) {
            return false;
        }
        offer.cores -= size.cores();
        coresLeft -= size.cores();
        return true;
    }

    private @Nullable Offer best() {
        List<Offer> fitting = offers.stream()
                .filter(offer -> offer.cores >= size.cores()
                        && offer.memoryMib >= size.memoryMib()
                        && !(size.grows() && offer.processes > 0))
                .toList();
        tasksByHost
                .keySet()
                .retainAll(fitting.stream().map(offer -> offer.worker.host).collect(Collectors.toSet()));
        List<String> nearInput = HostPreferences.hosts(
                1,
                size.cores(),
                tasksByHost,
                offers.stream()
                        .collect(Collectors.toMap(offer -> offer.worker.host, offer -> offer.processes, Integer::sum)));
        return fitting.stream()
                .min(Comparator.comparing((Offer offer) -> !nearInput.contains(offer.worker.host))
                        .thenComparingInt(offer -> offer.processes)
                        .thenComparingInt(offer -> -offer.cores))
                .orElse(null);
    }
}
