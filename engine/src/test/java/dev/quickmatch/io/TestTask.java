package dev.quickmatch.io;

import dev.quickmatch.codec.Codecs;
import dev.quickmatch.config.Settings;
import dev.quickmatch.memory.MemoryBudget;
import dev.quickmatch.memory.TaskResources;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads sources without a context, one split after another. */
final class TestTask {
    static final HadoopSettings DEFAULTS = new HadoopSettings(Map.of());
    static final FileSystems FILE_SYSTEMS = new FileSystems();

    private static final Codecs CODECS = new Codecs(TestTask.class.getClassLoader(), new Settings(Map.of()));

    final Set<String> warnings = new LinkedHashSet<>();

    List<Object> read(RecordSource source) throws IOException {
        List<Object> records = new ArrayList<>();
        try (TaskResources resources = new TaskResources(new MemoryBudget(1 << 20, 1))) {
            TaskIo io = new TaskIo(FILE_SYSTEMS, CODECS, resources, () -> {}, warnings::add, true);
            for (Split split : source.splits(FILE_SYSTEMS)) {
                source.open(split, io).forEachRemaining(records::add);
            }
        }
        return records;
    }
}
