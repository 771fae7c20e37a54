package dev.quickmatch.driver.coordination;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.net.Connection;
import dev.quickmatch.net.MessageTooLarge;
import dev.quickmatch.protocol.Task;
import dev.quickmatch.protocol.TaskOutcome;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class ExecutorConnectionTest {
    @Test
    void aLaunchThatIsTooLargeGoesTaskByTaskAndOnlyAHugeTaskFails() {
        List<Long> launched = new ArrayList<>();
        List<ToDriver> unsent = new ArrayList<>();
        Connection<ToExecutor> wire = new Connection<>() {
            @Override
            public void send(ToExecutor message) {
                List<Task> tasks = ((ToExecutor.Launch) message).tasks();
                // A task's partition stands for its size in MiB.
                long bytes = (long) tasks.stream().mapToInt(Task::partition).sum() << 20;
                if (bytes > Integer.MAX_VALUE) {
                    throw new MessageTooLarge(bytes);
                }
                tasks.forEach(task -> launched.add(task.id()));
            }

            @Override
            public boolean isWithinHost() {
                return true;
            }

            @Override
            public void close() {}
        };

        new ExecutorConnection(wire, unsent::add)
                .send(new ToExecutor.Launch(List.of(), List.of(task(1, 1500), task(2, 3000), task(3, 1500))));

        assertThat(launched).containsExactly(1L, 3L);
        assertThat(unsent).singleElement().isInstanceOfSatisfying(ToDriver.TaskEnded.class, ended -> {
            assertThat(ended.task()).isEqualTo(2);
            assertThat(((TaskOutcome.Fatal) ended.outcome()).reason()).contains("Use more partitions");
        });
    }

    private static Task task(long id, int mebibytes) {
        return new Task(id, 0, mebibytes, 0, List.of(), List.of(), List.of());
    }
}
