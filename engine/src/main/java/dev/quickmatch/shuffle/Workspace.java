package dev.quickmatch.shuffle;

import dev.quickmatch.codec.Codecs;
import dev.quickmatch.memory.LocalFolders;
import dev.quickmatch.memory.TaskResources;

/**
 * What one task's tables and buffers work with.
 *
 * @param killCheck throws if the task has been killed; called now and then by loops that run no user code
 */
public record Workspace(
        TaskResources resources,
        long structureLimit,
        Codecs codecs,
        LocalFolders folders,
        boolean compress,
        boolean fastPaths,
        Runnable killCheck) {}
