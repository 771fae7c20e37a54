package dev.quickmatch.net;

import static dev.quickmatch.net.Loopback.DEFAULTS;
import static dev.quickmatch.net.Loopback.ENCRYPTED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.net.Loopback.Bytes;
import dev.quickmatch.net.Loopback.Inbox;
import dev.quickmatch.net.Loopback.Message;
import io.netty.util.internal.PlatformDependent;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class BackPressureTest {
    private static final Message MEBIBYTE = new Bytes(new byte[1 << 20]);

    @RegisterExtension
    final Loopback loopback = new Loopback();

    /** A peer that reads only when the test says so. */
    private static final class SlowReader implements Connection<String> {
        final List<String> sent = new ArrayList<>();
        final List<Runnable> waiting = new ArrayList<>();
        boolean closed;

        @Override
        public void send(String message) {
            sent.add(message);
        }

        @Override
        public void whenDrained(Runnable action) {
            waiting.add(action);
        }

        @Override
        public boolean isWithinHost() {
            return true;
        }

        @Override
        public void close() {
            closed = true;
        }
    }

    private final SlowReader reader = new SlowReader();
    private final PacedReplies<String> replies = new PacedReplies<>(reader, Runnable::run);

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSenderWaitsForASlowReaderAndTakesLittleDirectMemory(boolean encrypted) throws Exception {
        Relay relay = loopback.closing(new Relay(loopback.listen(encrypted ? ENCRYPTED : DEFAULTS), 100_000));
        long before = directBytes();
        Connection<Message> connection = loopback.connect(DEFAULTS, relay.address(), new Inbox<>());
        CompletableFuture<Boolean> drained = new CompletableFuture<>();

        IntStream.range(0, 48).forEach(i -> connection.send(MEBIBYTE));
        connection.whenDrained(() -> drained.complete(true));
        relay.frozen.get();
        assertThat(drained).isNotDone();

        relay.thaw();
        for (int i = 0; i < 48; i++) {
            loopback.inbox.messages.take();
        }
        drained.get();
        assertThat(directBytes() - before).isLessThan(2 << 20);
    }

    @Test
    void repliesAreMadeNoFasterThanTheyAreRead() {
        IntStream.range(0, 100).forEach(i -> replies.submit(() -> "reply " + i, Throwable::toString));
        assertThat(reader.sent).hasSize(PacedReplies.AT_ONCE);

        reader.waiting.remove(0).run();
        assertThat(reader.sent).hasSize(PacedReplies.AT_ONCE + 1);

        while (!reader.waiting.isEmpty()) {
            reader.waiting.remove(0).run();
        }
        assertThat(reader.sent).hasSize(100).doesNotHaveDuplicates();
    }

    @Test
    void aReplyThatCannotBeMadeIsExcused() {
        replies.submit(
                () -> {
                    throw new OutOfMemoryError("no room");
                },
                Throwable::getMessage);

        assertThat(reader.sent).containsExactly("no room");
    }

    @Test
    void aPeerThatAsksWithoutReadingIsCutOff() {
        for (int i = 0; i < PacedReplies.AT_ONCE + PacedReplies.MAX_WAITING; i++) {
            replies.submit(() -> "reply", Throwable::toString);
        }
        assertThat(reader.closed).isFalse();

        replies.submit(() -> "one too many", Throwable::toString);

        assertThat(reader.closed).isTrue();
    }

    /** Netty counts some of its own apart from the JDK's. */
    private static long directBytes() {
        return PlatformDependent.usedDirectMemory()
                + ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                        .filter(pool -> pool.getName().equals("direct"))
                        .mapToLong(BufferPoolMXBean::getMemoryUsed)
                        .sum();
    }
}
