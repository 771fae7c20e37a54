package dev.quickmatch.net;

import static dev.quickmatch.net.Embedded.LIMIT;
import static dev.quickmatch.net.Embedded.feed;
import static dev.quickmatch.net.Embedded.framed;
import static dev.quickmatch.net.Embedded.leap;
import static dev.quickmatch.net.Loopback.DEFAULTS;
import static dev.quickmatch.net.Loopback.ENCRYPTED;
import static dev.quickmatch.net.Loopback.HOST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.Settings;
import dev.quickmatch.net.Loopback.Inbox;
import dev.quickmatch.net.Loopback.Message;
import dev.quickmatch.net.Loopback.Text;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
@SuppressWarnings("AddressSelection") // The host is a literal address.
class HandshakeTest {
    private static final int SERVERS_OPENING_BYTES = Handshake.GREETING.length + 1 + Secret.BYTES;

    @RegisterExtension
    final Loopback loopback = new Loopback();

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aClientWithAnotherSecretIsRefused(boolean encrypted) throws IOException {
        Address server = loopback.listen(encrypted ? ENCRYPTED : DEFAULTS);
        Network stranger = loopback.closing(new Network(Secret.generate(), new Settings(DEFAULTS)));

        assertThatThrownBy(() -> stranger.connect(server, Message.class, Message.class, new Inbox<>()))
                .isInstanceOf(IOException.class)
                .hasMessageContainingAll(server.toString(), "did not accept this application's secret");
        assertThat(loopback.admitted).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2 * Secret.BYTES})
    void nothingFromAClientWithoutTheSecretIsDecoded(int bogusProofBytes) throws IOException {
        Socket socket = greet(loopback.listen(DEFAULTS));
        socket.getInputStream().readNBytes(SERVERS_OPENING_BYTES);

        socket.getOutputStream()
                .write(ByteBufUtil.getBytes(Unpooled.wrappedBuffer(
                        new byte[bogusProofBytes], framed(Message.class, new Text("x".repeat(100))))));

        assertThat(socket.getInputStream().readAllBytes()).containsExactly(Handshake.REFUSED);
        assertThat(loopback.admitted).isEmpty();
        assertThat(loopback.inbox.messages).isEmpty();
    }

    @Test
    void aServerWithoutTheSecretIsRefused() {
        Handshake client = new ClientHandshake(loopback.secret, false, LIMIT, proved -> {});
        byte[] bluff = Arrays.copyOf(Handshake.GREETING, SERVERS_OPENING_BYTES + 1 + Secret.BYTES);
        bluff[SERVERS_OPENING_BYTES] = Handshake.ACCEPTED;

        feed(new EmbeddedChannel(client), bluff);

        assertThatThrownBy(client.outcome()::join)
                .hasMessageContaining("the server does not have this application's secret");
    }

    @Test
    void aClientThatTricklesItsProofRunsOutOfTime() {
        Handshake server = new ServerHandshake(loopback.secret, null, Duration.ofSeconds(30), proved -> {});
        EmbeddedChannel channel = new EmbeddedChannel();
        channel.freezeTime();
        channel.pipeline().addLast(server);
        feed(channel, Handshake.GREETING);

        for (int millis = 0; millis < 30_000; millis += 750) {
            assertThat(channel.isOpen()).isTrue();
            feed(channel, new byte[1]);
            leap(channel, Duration.ofMillis(750));
        }

        assertThat(channel.isOpen()).isFalse();
        assertThatThrownBy(server.outcome()::join).hasMessageContaining("within 30 s");
    }

    @Test
    void aServerHangsUpOnASilentClient() throws IOException {
        Address server = loopback.listen(Map.of("quickmatch.network.handshakeTimeout", "100ms"));

        assertThat(loopback.closing(new Socket(HOST, server.port()))
                        .getInputStream()
                        .read())
                .isEqualTo(-1);
    }

    @Test
    void aFullLimiterLetsTheNextInOnlyWhenSomeoneLeaves() throws IOException {
        HandshakeLimiter limiter = new HandshakeLimiter(LIMIT);
        EmbeddedChannel server = new EmbeddedChannel(limiter);
        List<EmbeddedChannel> inside = new ArrayList<>();

        while (server.config().isAutoRead() && inside.size() <= HandshakeLimiter.CAPACITY) {
            inside.add(new EmbeddedChannel(server, server.id(), true, false));
            server.writeInbound(inside.get(inside.size() - 1));
        }
        assertThat(inside).hasSize(HandshakeLimiter.CAPACITY - HandshakeLimiter.ACCEPTED_AT_ONCE + 1);

        limiter.handshakeEnded(inside.get(0), null);
        server.runPendingTasks();
        assertThat(server.config().isAutoRead()).isTrue();
    }

    @Test
    void idleStrangersWhoFillTheLimiterMakeWayForAnHonestClient() throws IOException {
        Address server = loopback.listen(Map.of("quickmatch.network.handshakeTimeout", "4s"));
        List<Socket> strangers = new ArrayList<>();
        while (strangers.size() < HandshakeLimiter.CAPACITY + 50) {
            strangers.add(loopback.closing(new Socket(HOST, server.port())));
        }

        loopback.connect(DEFAULTS, server, new Inbox<>());

        // It came in because the first were put out, and not because the time of all ran out.
        Socket last = strangers.get(strangers.size() - 1);
        last.getOutputStream().write(Handshake.GREETING);
        assertThat(last.getInputStream().readNBytes(SERVERS_OPENING_BYTES)).hasSize(SERVERS_OPENING_BYTES);
        strangers.get(0).setSoTimeout(1000);
        assertThat(strangers.get(0).getInputStream().read()).isEqualTo(-1);
    }

    @Test
    void aCrowdOfHonestClientsAllGetIn() throws Exception {
        Address server = loopback.listen(DEFAULTS);
        Network clients = loopback.network(DEFAULTS);

        var crowd = IntStream.range(0, 3 * HandshakeLimiter.CAPACITY)
                .mapToObj(i -> clients.startConnecting(server, Message.class, Message.class, new Inbox<>()))
                .toList();

        assertThat(crowd).allSatisfy(CompletableFuture::get);
    }

    @Test
    void aClientThatIsPutOutTriesAgain() throws Exception {
        ServerSocket server = loopback.closing(new ServerSocket(0, 1, InetAddress.getByName(HOST)));
        var connection = loopback.network(DEFAULTS)
                .startConnecting(new Address(HOST, server.getLocalPort()), Message.class, Message.class, new Inbox<>());

        for (int attempt = 0; attempt < 5; attempt++) {
            server.accept().close();
        }

        assertThatThrownBy(connection::get).hasCauseInstanceOf(IOException.class);
    }

    private Socket greet(Address server) throws IOException {
        Socket socket = loopback.closing(new Socket(HOST, server.port()));
        socket.getOutputStream().write(Handshake.GREETING);
        return socket;
    }
}
