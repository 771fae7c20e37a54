package dev.quickmatch.net;

import static dev.quickmatch.net.Embedded.LIMIT;
import static dev.quickmatch.net.Embedded.feed;
import static dev.quickmatch.net.Embedded.written;
import static dev.quickmatch.net.Loopback.DEFAULTS;
import static dev.quickmatch.net.Loopback.ENCRYPTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.net.Loopback.Inbox;
import dev.quickmatch.net.Loopback.Message;
import dev.quickmatch.net.Loopback.Text;
import io.netty.buffer.ByteBuf;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class EncryptionTest {
    private static final String MARKER = "a marker that is easy to find";

    @RegisterExtension
    final Loopback loopback = new Loopback();

    /** The client has no setting, as an executor has none when it asks for them. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRelayReadsMessagesOnlyIfTheServerDoesNotEncrypt(boolean encrypted) throws Exception {
        Relay relay = loopback.closing(new Relay(loopback.listen(encrypted ? ENCRYPTED : DEFAULTS), Integer.MAX_VALUE));
        Inbox<Message> replies = new Inbox<>();

        loopback.connect(DEFAULTS, relay.address(), replies).send(new Text(MARKER + " up"));
        loopback.admitted.take().send(new Text(MARKER + " down"));

        assertThat(loopback.inbox.messages.take()).isEqualTo(new Text(MARKER + " up"));
        assertThat(replies.messages.take()).isEqualTo(new Text(MARKER + " down"));
        assertThat(relay.passed().contains(MARKER + " up")).isEqualTo(!encrypted);
        assertThat(relay.passed().contains(MARKER + " down")).isEqualTo(!encrypted);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "spark.authenticate.enableSaslEncryption",
                "spark.network.sasl.serverAlwaysEncrypt",
                "spark.ssl.rpc.enabled",
                "spark.ssl.enabled",
                "spark.io.encryption.enabled"
            })
    void eachOfSparksWaysToAskForEncryptionGetsIt(String key) throws Exception {
        Relay relay = loopback.closing(new Relay(loopback.listen(Map.of(key, "true")), Integer.MAX_VALUE));

        loopback.connect(DEFAULTS, relay.address(), new Inbox<>()).send(new Text(MARKER));

        assertThat(loopback.inbox.messages.take()).isEqualTo(new Text(MARKER));
        assertThat(relay.passed()).doesNotContain(MARKER);
    }

    @Test
    void aClientThatMustEncryptRefusesAServerThatDoesNot() throws IOException {
        Address server = loopback.listen(DEFAULTS);

        assertThatThrownBy(() -> loopback.connect(ENCRYPTED, server, new Inbox<>()))
                .hasMessageContainingAll("does not encrypt", "spark.network.crypto.enabled");
    }

    /** The relay has a TLS session of its own with the server, and either another or none with the client. */
    @ParameterizedTest
    @ValueSource(bytes = {Handshake.ENCRYPTED, Handshake.CLEAR})
    void aProofThatPassedThroughAnotherSessionIsRefused(byte modeTowardsClient) throws IOException {
        Handshake server = new ServerHandshake(loopback.secret, Tls.server(), LIMIT, proved -> {});
        Handshake client = new ClientHandshake(loopback.secret, false, LIMIT, proved -> {});
        EmbeddedChannel serverEnd = new EmbeddedChannel(server);
        EmbeddedChannel clientEnd = new EmbeddedChannel(client);
        feed(serverEnd, written(clientEnd));
        byte[] greeting = written(serverEnd);
        greeting[Handshake.GREETING.length] = modeTowardsClient;
        feed(clientEnd, greeting);
        EmbeddedChannel facingServer = new EmbeddedChannel();
        EmbeddedChannel facingClient = new EmbeddedChannel();
        Tls.client().begin(facingServer);
        if (modeTowardsClient == Handshake.ENCRYPTED) {
            Tls.server().begin(facingClient);
        }

        for (int round = 0; round < 10; round++) {
            exchange(serverEnd, facingServer);
            exchange(clientEnd, facingClient);
            forward(facingServer, facingClient);
            forward(facingClient, facingServer);
        }

        assertThatThrownBy(() -> server.outcome().getNow(null))
                .hasMessageContaining("client does not have this application's secret");
        assertThatThrownBy(() -> client.outcome().getNow(null)).hasMessageContaining("did not accept");
    }

    @Test
    void bytesInTheClearCannotPassForEncryptedOnes() throws IOException {
        Handshake server = new ServerHandshake(loopback.secret, Tls.server(), LIMIT, proved -> {});

        feed(new EmbeddedChannel(server), Arrays.copyOf(Handshake.GREETING, 100));

        assertThatThrownBy(() -> server.outcome().getNow(null))
                .hasMessageContaining("in the clear where TLS must begin");
    }

    private static void exchange(EmbeddedChannel one, EmbeddedChannel other) {
        feed(other, written(one));
        feed(one, written(other));
    }

    private static void forward(EmbeddedChannel from, EmbeddedChannel to) {
        for (ByteBuf plain; (plain = from.readInbound()) != null; ) {
            var unused = to.writeAndFlush(plain);
        }
    }
}
