package dev.quickmatch.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(30)
class NetworkTest {
    private static final AtomicInteger DECODED = new AtomicInteger();
    private static final Duration TIMEOUT = Duration.ofSeconds(20);

    sealed interface Message {}

    /** Counts its instances, so that a test can tell whether one was decoded. */
    record Tripwire(String text) implements Message {
        Tripwire {
            DECODED.incrementAndGet();
        }
    }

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
            String absent)
            implements Message {}

    private static final class Inbox implements Receiver<Message> {
        final BlockingQueue<Message> messages = new LinkedBlockingQueue<>();
        final CompletableFuture<String> closed = new CompletableFuture<>();

        @Override
        public void receive(Message message) {
            messages.add(message);
        }

        @Override
        public void closed(String reason) {
            closed.complete(reason);
        }
    }

    private final Secret secret = Secret.generate();
    private final Network server = new Network(secret, TIMEOUT);
    private final Inbox inbox = new Inbox();
    private final AtomicInteger admitted = new AtomicInteger();
    private Address address;

    @BeforeEach
    void listen() throws IOException {
        address = new Address(
                "127.0.0.1", server.listen(new Address("127.0.0.1", 0), Message.class, Message.class, connection -> {
                    admitted.incrementAndGet();
                    return inbox;
                }));
    }

    @AfterEach
    void close() {
        server.close();
    }

    @Test
    void messagesOfAnySizeArriveWholeAndInOrder() throws Exception {
        byte[] large = new byte[5_000_000];
        new Random(1).nextBytes(large);
        Message first = new Everything(
                -1,
                Long.MIN_VALUE,
                true,
                TimeUnit.DAYS,
                large,
                new int[] {3},
                List.of(new Tripwire("\u4e16")),
                Map.of("k", 2),
                null);

        try (Network client = new Network(secret, TIMEOUT)) {
            Connection<Message> connection = client.connect(address, Message.class, Message.class, new Inbox());
            connection.send(first);
            connection.send(new Tripwire("second"));
            connection.close();
            inbox.closed.get();
        }

        Everything received = (Everything) inbox.messages.take();
        assertThat(Arrays.equals(received.bytes(), large)).isTrue();
        assertThat(received).usingRecursiveComparison().ignoringFields("bytes").isEqualTo(first);
        assertThat(inbox.messages.take()).isEqualTo(new Tripwire("second"));
    }

    @Test
    void aClientWithAnotherSecretIsRefused() {
        try (Network stranger = new Network(Secret.generate(), TIMEOUT)) {
            assertThatThrownBy(() -> stranger.connect(address, Message.class, Message.class, new Inbox()))
                    .isInstanceOf(IOException.class)
                    .hasMessageContainingAll(address.toString(), "did not accept this application's secret");
        }
        assertThat(admitted).hasValue(0);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2 * Secret.BYTES})
    void nothingFromAClientWithoutTheSecretIsDecoded(int bogusProofBytes) throws IOException {
        ByteBuf frame = Unpooled.wrappedBuffer(
                Unpooled.wrappedBuffer(new byte[bogusProofBytes]),
                MessageCodec.frame(Message.class, new Tripwire("x".repeat(100))));
        int decodedBefore = DECODED.get();

        try (Socket socket = new Socket(InetAddress.getByName(address.host()), address.port())) {
            socket.getInputStream().readNBytes(8 + Secret.BYTES);
            socket.getOutputStream().write(ByteBufUtil.getBytes(frame));

            assertThat(socket.getInputStream().read())
                    .as("the server hangs up without another byte")
                    .isEqualTo(-1);
        }
        assertThat(DECODED).hasValue(decodedBefore);
        assertThat(admitted).hasValue(0);
    }

    @Test
    void aServerWithoutTheSecretIsRefused() throws Exception {
        try (ServerSocket impostor = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Network client = new Network(secret, TIMEOUT)) {
            CompletableFuture<Throwable> refusal =
                    CompletableFuture.supplyAsync(() -> catchThrowable(() -> client.connect(
                            new Address("127.0.0.1", impostor.getLocalPort()), Message.class, Message.class, inbox)));
            try (Socket socket = impostor.accept()) {
                socket.getOutputStream().write(Arrays.copyOf("QMATCH/1".getBytes(UTF_8), 8 + 2 * Secret.BYTES));

                assertThat(refusal.get()).hasMessageContaining("the server does not have this application's secret");
            }
        }
    }

    @Test
    void aSilentPeerIsGivenUp() throws Exception {
        Inbox impatient = new Inbox();
        try (Network client = new Network(secret, Duration.ofMillis(200))) {
            client.connect(address, Message.class, Message.class, impatient);

            assertThat(impatient.closed.get()).contains("spark.network.timeout");
        }
    }
}
