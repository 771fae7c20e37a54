package dev.quickmatch.history;

import dev.quickmatch.events.Event;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** The persisted RDDs that jobs have used, and where their partitions are. */
public final class StorageRecords {
    private record Place(int partition, String executor) {}

    /** One persisted RDD. */
    public static final class Rdd {
        private final Map<Place, Event.BlockChanged> blocks = new HashMap<>();
        private Event.Step step;

        private Rdd(Event.Step step) {
            this.step = step;
        }

        public Event.Step step() {
            return step;
        }

        public Collection<Event.BlockChanged> blocks() {
            return blocks.values();
        }
    }

    private final Map<Integer, Rdd> rdds = new TreeMap<>();

    public Collection<Rdd> rdds() {
        return rdds.values();
    }

    void use(Event.Step step) {
        if (step.level() != null) {
            rdds.computeIfAbsent(step.rdd(), absent -> new Rdd(step)).step = step;
        }
    }

    void change(Event.BlockChanged block) {
        Rdd rdd = rdds.get(block.rdd());
        if (rdd != null) {
            rdd.blocks.compute(
                    new Place(block.partition(), block.executor()), (place, old) -> block.present() ? block : null);
        }
    }

    void drop(int rdd) {
        rdds.remove(rdd);
    }

    void lose(String executor) {
        rdds.values()
                .forEach(rdd ->
                        rdd.blocks.keySet().removeIf(place -> place.executor().equals(executor)));
    }
}
