package dev.quickmatch.io;

import dev.quickmatch.codec.Codecs;
import dev.quickmatch.memory.TaskResources;
import java.util.function.Consumer;

/**
 * What a task reads and writes with.
 *
 * @param killCheck throws if the task has been killed; called now and then by loops that run no user code
 * @param warnOnce puts a text in the driver's log, unless some task has sent it before
 * @param keepsRecords whether a record that is read may still be in use when the next one is asked for
 */
public record TaskIo(
        FileSystems fileSystems,
        Codecs codecs,
        TaskResources resources,
        Runnable killCheck,
        Consumer<String> warnOnce,
        boolean keepsRecords) {}
