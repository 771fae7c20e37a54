package dev.quickmatch.net;

import static dev.quickmatch.net.Embedded.LIMIT;
import static dev.quickmatch.net.Embedded.feed;
import static dev.quickmatch.net.Embedded.framed;
import static dev.quickmatch.net.Embedded.passSeconds;
import static dev.quickmatch.net.Embedded.written;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.sun.management.ThreadMXBean;
import dev.quickmatch.net.Loopback.Bytes;
import dev.quickmatch.net.Loopback.Inbox;
import dev.quickmatch.net.Loopback.Many;
import dev.quickmatch.net.Loopback.Message;
import dev.quickmatch.net.Loopback.Text;
import dev.quickmatch.protocol.PeerReply;
import dev.quickmatch.protocol.PeerRequest;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever the bytes, a decoder gives a message or refuses them, and allocates in proportion to what arrived. */
@Timeout(120)
class DecoderFuzzTest {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    /** Room for an exception's stack trace, and for the first look at a type. */
    private static final int SLACK_BYTES = 2 << 20;

    private static final int[] AWKWARD = {
        -1, 0, 65_536, 65_537, 50_000_000, Integer.MAX_VALUE, Integer.MIN_VALUE, Frames.MORE
    };

    private final Random random = new Random(7);
    private final RandomMessages messages = new RandomMessages(random);
    private final Secret secret = Secret.generate();

    @ParameterizedTest
    @ValueSource(classes = {ToDriver.class, ToExecutor.class, PeerRequest.class, PeerReply.class})
    <M> void everyKindOfMessageIsReadBackAndItsMutationsAreReadOrRefused(Class<M> type) throws Exception {
        int refused = 0;
        for (Class<?> kind : RandomMessages.cases(type)) {
            for (int sample = 0; sample < 20; sample++) {
                byte[] valid = ByteBufUtil.getBytes(MessageCodec.write(type, type.cast(messages.make(kind))));
                M read = MessageCodec.read(type, Unpooled.wrappedBuffer(valid));
                assertThat(read).isInstanceOf(kind);
                assertThat(MessageCodec.write(type, read).readableBytes()).isEqualTo(valid.length);

                for (int i = 0; i < 40; i++) {
                    refused += isRefused(type, i == 0 ? randomBytes(100) : mutate(valid)) ? 1 : 0;
                }
            }
        }
        assertThat(refused).isPositive();
    }

    @Test
    void aMutatedStreamOfFramesIsReadOrRefusedHoweverItIsCut() {
        byte[] valid = ByteBufUtil.getBytes(Unpooled.wrappedBuffer(
                framed(Message.class, new Text("first")),
                new byte[Integer.BYTES],
                framed(Message.class, new Many(List.of(new Text("second"), new Bytes(new byte[9]))))));
        for (int i = 0; i < 2000; i++) {
            byte[] bytes = i % 10 == 0 ? randomBytes(100) : mutate(valid);
            Inbox<Message> inbox = new Inbox<>();
            EmbeddedChannel channel = Embedded.open(Message.class, inbox);

            assertThat(allocatedBy(() -> feedInPieces(channel, bytes))).isLessThan(SLACK_BYTES);

            assertThat(inbox.closed.getNow("it sent nothing wrong")).startsWith("it sent ");
        }
    }

    @Test
    void aClaimedLengthAllocatesNothingAhead() {
        List<Frames> connections = Stream.generate(() -> new Frames(Frames.MAX_MESSAGE_BYTES))
                .limit(1000)
                .toList();
        ByteBuf claim = Unpooled.copyInt(Frames.MORE, 0);

        long allocated = allocatedBy(() -> {
            for (Frames frames : connections) {
                frames.read(claim.readerIndex(0));
            }
        });

        assertThat(allocated / connections.size()).isLessThan(Frames.MAX_BYTES / 32);
    }

    @ParameterizedTest
    @ValueSource(ints = {Frames.MAX_BYTES + 1, Integer.MAX_VALUE, Integer.MIN_VALUE, -1})
    void aFrameOverTheLimitIsRefusedAtItsHeader(int header) {
        assertThatThrownBy(() -> new Frames(Frames.MAX_MESSAGE_BYTES).read(Unpooled.copyInt(header)))
                .isInstanceOf(MalformedInput.class)
                .hasMessageContaining("1 to 65536");
    }

    @Test
    void aMessageThatGoesOnPastTheLimitIsRefused() {
        ByteBuf frames = Unpooled.wrappedBuffer(framed(Message.class, new Bytes(new byte[200_000])));

        assertThatThrownBy(() -> new Frames(150_000).read(frames)).hasMessageContaining("more than 150000 bytes");
    }

    @Test
    void deepNestingIsRefusedBeforeTheStackOverflows() {
        ByteBuf level = MessageCodec.write(Message.class, new Many(List.of()));
        level.setInt(level.readableBytes() - Integer.BYTES, 1);
        ByteBuf nested = Unpooled.buffer();
        IntStream.range(0, 100_000).forEach(i -> nested.writeBytes(level, 0, level.readableBytes()));

        assertThatThrownBy(() -> MessageCodec.read(Message.class, nested))
                .hasMessageContaining("nested more than 64 deep");
    }

    @Test
    void noReplayOrMutationOfAHandshakeIsAccepted() throws IOException {
        for (Tls tls : Arrays.asList(null, Tls.server())) {
            Handshake honest = new ClientHandshake(secret, false, LIMIT, proved -> {});
            EmbeddedChannel client = new EmbeddedChannel(honest);
            EmbeddedChannel server = new EmbeddedChannel(new ServerHandshake(secret, tls, LIMIT, proved -> {}));
            List<byte[]> toServer = new ArrayList<>();
            List<byte[]> toClient = new ArrayList<>();
            for (int round = 0; !honest.outcome().isDone(); round++) {
                toServer.add(written(client));
                feed(server, toServer.get(round));
                toClient.add(written(server));
                feed(client, toClient.get(round));
            }
            assertThat(honest.outcome()).isCompleted();

            for (int i = 0; i < (tls == null ? 500 : 40); i++) {
                assertRefuses(new ServerHandshake(secret, tls, LIMIT, proved -> {}), toServer, i);
                assertRefuses(new ClientHandshake(secret, false, LIMIT, proved -> {}), toClient, i);
            }
        }
    }

    private void assertRefuses(Handshake handshake, List<byte[]> transcript, int variant) {
        List<byte[]> turns = new ArrayList<>(transcript);
        int changed = random.nextInt(turns.size());
        if (variant > 0) {
            turns.set(changed, variant % 5 == 0 ? randomBytes(300) : mutate(turns.get(changed)));
        }
        EmbeddedChannel channel = new EmbeddedChannel(handshake);
        channel.freezeTime();

        long allocated = allocatedBy(() -> turns.forEach(turn -> feedInPieces(channel, turn)));
        passSeconds(channel, LIMIT.toSeconds());

        assertThat(allocated).isLessThan(8 * SLACK_BYTES);
        assertThatThrownBy(() -> handshake.outcome().getNow(null)).hasCauseInstanceOf(IOException.class);
        assertThat(channel.isOpen()).isFalse();
        channel.releaseOutbound();
    }

    private static boolean isRefused(Class<?> type, byte[] bytes) {
        long before = THREADS.getCurrentThreadAllocatedBytes();
        try {
            MessageCodec.read(type, Unpooled.wrappedBuffer(bytes));
            return false;
        } catch (MalformedInput refusal) {
            return true;
        } finally {
            assertThat(THREADS.getCurrentThreadAllocatedBytes() - before).isLessThan(SLACK_BYTES);
        }
    }

    private static long allocatedBy(Executable work) {
        long before = THREADS.getCurrentThreadAllocatedBytes();
        assertDoesNotThrow(work);
        return THREADS.getCurrentThreadAllocatedBytes() - before;
    }

    private void feedInPieces(EmbeddedChannel channel, byte[] bytes) {
        for (int from = 0, to; from < bytes.length; from = to) {
            to = from + 1 + random.nextInt(bytes.length - from);
            feed(channel, Arrays.copyOfRange(bytes, from, to));
        }
    }

    private byte[] randomBytes(int most) {
        byte[] bytes = new byte[1 + random.nextInt(most)];
        random.nextBytes(bytes);
        return bytes;
    }

    private byte[] mutate(byte[] valid) {
        byte[] bytes = Arrays.copyOf(valid, valid.length + Integer.BYTES);
        int length = valid.length;
        for (int left = 1 + random.nextInt(3); left > 0; left--) {
            int at = random.nextInt(valid.length + 1);
            switch (random.nextInt(5)) {
                case 0 -> bytes[at] = (byte) (bytes[at] ^ (1 << random.nextInt(8)));
                case 1 -> bytes[at] = (byte) random.nextInt(4);
                case 2 -> Unpooled.wrappedBuffer(bytes).setInt(at, AWKWARD[random.nextInt(AWKWARD.length)]);
                case 3 -> System.arraycopy(valid, 0, bytes, at, valid.length - at);
                default -> length = random.nextInt(bytes.length + 1);
            }
        }
        return Arrays.copyOf(bytes, length);
    }
}
