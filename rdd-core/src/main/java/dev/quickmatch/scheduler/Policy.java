package dev.quickmatch.scheduler;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.Settings;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * The scheduler's settings.
 *
 * @param localityWaitMillis the wait for the process, the host and the rack, in that order
 * @param maxResultBytes 0 for no limit
 */
public record Policy(int maxTaskFailures, int maxStageAttempts, List<Long> localityWaitMillis, long maxResultBytes) {

    public static Policy of(Settings settings) {
        Duration wait = settings.get(Keys.LOCALITY_WAIT);
        return new Policy(
                settings.get(Keys.MASTER) instanceof Master.Local local
                        ? local.maxFailures()
                        : settings.get(Keys.MAX_TASK_FAILURES),
                settings.get(Keys.MAX_STAGE_ATTEMPTS),
                Stream.of(Keys.LOCALITY_WAIT_PROCESS, Keys.LOCALITY_WAIT_NODE, Keys.LOCALITY_WAIT_RACK)
                        .map(level -> settings.find(level).orElse(wait).toMillis())
                        .toList(),
                settings.get(Keys.MAX_RESULT_BYTES));
    }
}
