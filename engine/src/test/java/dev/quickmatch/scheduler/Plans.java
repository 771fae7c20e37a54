package dev.quickmatch.scheduler;

import dev.quickmatch.config.Pool;
import dev.quickmatch.config.Settings;
import dev.quickmatch.io.Split;
import dev.quickmatch.plan.Input;
import dev.quickmatch.plan.KeyHashPartitioner;
import dev.quickmatch.plan.LineageBuilder;
import dev.quickmatch.plan.Node;
import dev.quickmatch.plan.Op;
import dev.quickmatch.plan.Output;
import dev.quickmatch.plan.Stage;
import dev.quickmatch.plan.StageBuilder;
import dev.quickmatch.shuffle.KeyOrder;
import dev.quickmatch.storage.CacheLevel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Lineages and stages without records, for the scheduler to run. */
class Plans {
    static final CacheLevel CACHED = new CacheLevel(false, true, false, true, 1);

    final LineageBuilder lineage = new LineageBuilder(shuffle -> {});
    final StageBuilder stageBuilder = new StageBuilder(true, null);

    static SchedulerPolicy policy(String... keysAndValues) {
        Map<String, String> values = new HashMap<>(Map.of("spark.master", "yarn"));
        for (int i = 0; i < keysAndValues.length; i += 2) {
            values.put(keysAndValues[i], keysAndValues[i + 1]);
        }
        return SchedulerPolicy.of(
                new Settings(values), Map.of("heavy", new Pool(3, 0, false), "urgent", new Pool(1, 5, false)));
    }

    static BitSet all(Node node) {
        BitSet partitions = new BitSet();
        partitions.set(0, node.partitions());
        return partitions;
    }

    /** One partition on each of the hosts. */
    Node input(String... hosts) {
        return input(Arrays.stream(hosts).map(List::of).toList());
    }

    Node input(int partitions) {
        return input(Collections.nCopies(partitions, List.of()));
    }

    Node input(List<List<String>> hostsOfPartitions) {
        List<Input> splits = hostsOfPartitions.stream()
                .<Input>map(hosts -> new Input.Stored(new Split.FileRange("file", 0, 1, hosts)))
                .toList();
        return lineage.source(new Op.ReadSlice(), () -> splits, "input");
    }

    Node shuffle(Node input, int partitions) {
        return lineage.sort(input, new KeyHashPartitioner(partitions), new KeyOrder(null, true), "shuffle");
    }

    Stage stage(Node node) {
        return stageBuilder.build(node, new Output.Count(), "job").result();
    }
}
