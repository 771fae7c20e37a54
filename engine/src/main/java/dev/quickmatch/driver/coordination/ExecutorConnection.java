package dev.quickmatch.driver.coordination;

import dev.quickmatch.net.Connection;
import dev.quickmatch.net.MessageTooLarge;
import dev.quickmatch.protocol.Task;
import dev.quickmatch.protocol.TaskOutcome;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import java.util.List;
import java.util.function.Consumer;

/**
 * Applies the limit on a message to each task, and not to a launch of several.
 *
 * @param onUnsent told of each task that is too large alone, as if its executor had reported it
 */
record ExecutorConnection(Connection<ToExecutor> wire, Consumer<ToDriver> onUnsent) implements Connection<ToExecutor> {
    @Override
    public void send(ToExecutor message) {
        try {
            wire.send(message);
        } catch (MessageTooLarge e) {
            if (!(message instanceof ToExecutor.Launch launch)) {
                throw e;
            }
            launch.stages().forEach(stage -> wire.send(new ToExecutor.Launch(List.of(stage), List.of())));
            launch.tasks().forEach(this::sendAlone);
        }
    }

    private void sendAlone(Task task) {
        try {
            wire.send(new ToExecutor.Launch(List.of(), List.of(task)));
        } catch (MessageTooLarge e) {
            onUnsent.accept(
                    ToDriver.TaskEnded.unmeasured(task.id(), new TaskOutcome.Fatal(String.valueOf(e.getMessage()))));
        }
    }

    @Override
    public void whenDrained(Runnable action) {
        wire.whenDrained(action);
    }

    @Override
    public boolean isWithinHost() {
        return wire.isWithinHost();
    }

    @Override
    public void close() {
        wire.close();
    }
}
