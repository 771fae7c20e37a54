package dev.quickmatch.executor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.config.Settings;
import dev.quickmatch.memory.LocalFolders;
import dev.quickmatch.net.Connection;
import dev.quickmatch.plan.ShippedPlan;
import dev.quickmatch.protocol.StageDefinition;
import dev.quickmatch.protocol.Task;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class ResultPacingTest {
    private final BlockingQueue<ToDriver> sent = new LinkedBlockingQueue<>();
    private final BlockingQueue<Runnable> waiting = new LinkedBlockingQueue<>();
    private final CompletableFuture<Thread> slot = new CompletableFuture<>();

    private final Connection<ToDriver> slowDriver = new Connection<>() {
        @Override
        public void send(ToDriver message) {
            sent.add(message);
        }

        @Override
        public void whenDrained(Runnable action) {
            slot.complete(Thread.currentThread());
            waiting.add(action);
        }

        @Override
        public boolean isWithinHost() {
            return true;
        }

        @Override
        public void close() {}
    };

    @Test
    void aSlotTakesItsNextTaskOnlyWhenTheLastOutcomeIsOnItsWay() throws Exception {
        Settings settings = new Settings(Map.of());
        StageDefinition unreadable = new StageDefinition(
                0, 0, 0, 2, new ShippedPlan.Serialized(new byte[0], false), Map.of(), List.of(), Map.of());
        try (LocalFolders folders = LocalFolders.of(settings);
                Executor executor = new Executor(
                        new Executor.Setup("0", 1, settings, getClass().getClassLoader(), folders),
                        slowDriver,
                        null,
                        null)) {
            executor.receive(new ToExecutor.Launch(List.of(unreadable), List.of(task(0), task(1))));

            Runnable drain = waiting.take();
            while (slot.get().getState() != Thread.State.WAITING) {
                Thread.onSpinWait();
            }
            assertThat(sent).hasSize(1);

            drain.run();
            waiting.take().run();
            assertThat(sent).hasSize(2);
        }
    }

    private static Task task(int id) {
        return new Task(id, 0, id, 0, List.of(), List.of(), List.of());
    }
}
