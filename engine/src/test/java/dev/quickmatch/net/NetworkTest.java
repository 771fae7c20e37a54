package dev.quickmatch.net;

import static dev.quickmatch.net.Loopback.DEFAULTS;
import static dev.quickmatch.net.Loopback.ENCRYPTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.net.Loopback.Bytes;
import dev.quickmatch.net.Loopback.Inbox;
import dev.quickmatch.net.Loopback.Many;
import dev.quickmatch.net.Loopback.Message;
import dev.quickmatch.net.Loopback.Text;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class NetworkTest {
    @SuppressWarnings("ArrayRecordComponent")
    record Everything(
            int number,
            long big,
            boolean flag,
            TimeUnit unit,
            byte[] bytes,
            int[] ints,
            List<Message> nested,
            Map<String, Integer> map,
            String absent) {}

    @RegisterExtension
    final Loopback loopback = new Loopback();

    @Test
    void everyKindOfValueComesBackAsItWas() throws IOException {
        Everything sent = new Everything(
                -1,
                Long.MIN_VALUE,
                true,
                TimeUnit.DAYS,
                new byte[] {1, 2},
                new int[] {3},
                List.of(new Text("\u4e16")),
                Map.of("k", 2),
                null);

        assertThat(MessageCodec.read(Everything.class, MessageCodec.write(Everything.class, sent)))
                .usingRecursiveComparison()
                .isEqualTo(sent);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void messagesOfAnySizeArriveWholeAndInOrderBeforeTheClose(boolean encrypted) throws Exception {
        Map<String, String> settings = encrypted ? ENCRYPTED : DEFAULTS;
        Connection<Message> connection = loopback.connect(settings, loopback.listen(settings), new Inbox<>());
        Random random = new Random(1);
        List<byte[]> sent = IntStream.concat(
                        IntStream.range(Frames.MAX_BYTES - 12, Frames.MAX_BYTES + 2),
                        IntStream.of(0, 5_000_000, 1, 2 * Frames.MAX_BYTES - 7))
                .mapToObj(byte[]::new)
                .toList();
        sent.forEach(random::nextBytes);

        sent.forEach(bytes -> connection.send(new Bytes(bytes)));
        connection.close();
        loopback.inbox.closed.get();

        assertThat(loopback.inbox.messages).hasSameSizeAs(sent);
        for (byte[] bytes : sent) {
            assertThat(Arrays.equals(((Bytes) loopback.inbox.messages.take()).bytes(), bytes))
                    .isTrue();
        }
    }

    @Test
    void eachOfManyThreadsMessagesArriveInOrder() throws Exception {
        Connection<Message> connection = loopback.connect(DEFAULTS, loopback.listen(DEFAULTS), new Inbox<>());

        for (int thread = 0; thread < 4; thread++) {
            String prefix = thread + ":";
            new Thread(() -> IntStream.range(0, 5000).forEach(i -> connection.send(new Text(prefix + i)))).start();
        }

        int[] next = new int[4];
        for (int i = 0; i < 20_000; i++) {
            String text = ((Text) loopback.inbox.messages.take()).text();
            assertThat(Integer.parseInt(text.substring(2))).isEqualTo(next[text.charAt(0) - '0']++);
        }
    }

    @Test
    void aMessageOverTwoGibibytesIsRefusedAndTheConnectionGoesOn() throws Exception {
        Connection<Message> connection = loopback.connect(DEFAULTS, loopback.listen(DEFAULTS), new Inbox<>());

        assertThatThrownBy(() -> connection.send(new Many(Collections.nCopies(2048, new Bytes(new byte[1 << 20])))))
                .isInstanceOf(MessageTooLarge.class)
                .hasMessageContainingAll("at most 2 GiB", "Use more partitions");

        connection.send(new Text("next"));
        assertThat(loopback.inbox.messages.take()).isEqualTo(new Text("next"));
    }
}
