package dev.quickmatch.net;

import static dev.quickmatch.net.Embedded.LIMIT;
import static dev.quickmatch.net.Embedded.feed;
import static dev.quickmatch.net.Embedded.framed;
import static dev.quickmatch.net.Embedded.leap;
import static dev.quickmatch.net.Embedded.passSeconds;
import static dev.quickmatch.net.Embedded.written;
import static dev.quickmatch.net.Loopback.DEFAULTS;
import static dev.quickmatch.net.Loopback.ENCRYPTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.net.Loopback.Bytes;
import dev.quickmatch.net.Loopback.Inbox;
import dev.quickmatch.net.Loopback.Many;
import dev.quickmatch.net.Loopback.Message;
import dev.quickmatch.net.Loopback.Text;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class LivenessTest {
    private static final byte[] HEARTBEAT = new byte[Integer.BYTES];

    @RegisterExtension
    final Loopback loopback = new Loopback();

    private final Inbox<Message> inbox = new Inbox<>();
    private final EmbeddedChannel channel = Embedded.open(Message.class, inbox);

    @AfterEach
    void releaseHeartbeats() {
        channel.releaseOutbound();
    }

    @Test
    void aSilentPeerIsGivenUpSoonAfterTheTimeout() {
        passSeconds(channel, 7);
        feed(channel, HEARTBEAT);

        passSeconds(channel, 120);
        assertThat(inbox.closed).isNotDone();

        passSeconds(channel, 15);
        assertThat(inbox.closed).isCompletedWithValue("it was silent for 120 s (spark.network.timeout)");
    }

    @Test
    void aProcessThatWasPausedDoesNotBlameItsPeers() {
        feed(channel, HEARTBEAT);

        leap(channel, LIMIT.multipliedBy(10));
        feed(channel, HEARTBEAT);
        passSeconds(channel, 100);

        assertThat(inbox.closed).isNotDone();
    }

    @Test
    void aMessageMayTakeLongerThanTheTimeoutAndHeartbeatsGoBackMeanwhile() {
        for (byte next : framed(Message.class, new Text("slow"))) {
            feed(channel, new byte[] {next});
            passSeconds(channel, 30);

            assertThat(written(channel)).startsWith(HEARTBEAT);
        }

        assertThat(inbox.messages).containsExactly(new Text("slow"));
        assertThat(inbox.closed).isNotDone();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 60})
    void aPeerThatFreezesWhileConnectingIsGivenUp(int afterBytes) throws IOException {
        Relay relay = loopback.closing(new Relay(loopback.listen(ENCRYPTED), afterBytes));

        assertThatThrownBy(() -> loopback.connect(Map.of("spark.network.timeout", "200ms"), relay.address(), inbox))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("silent for 200 ms (spark.network.timeout)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"false", "true"})
    void bothEndsGiveUpAPeerThatFreezesInTheMiddleOfAMessage(String encrypted) throws Exception {
        var settings = Map.of("spark.network.timeout", "1s", "spark.network.crypto.enabled", encrypted);
        Relay relay = loopback.closing(new Relay(loopback.listen(settings), 200_000));
        Connection<Message> connection = loopback.connect(settings, relay.address(), inbox);
        CountDownLatch released = new CountDownLatch(1);

        connection.send(new Many(Collections.nCopies(100, new Bytes(new byte[1 << 20]))));
        connection.whenDrained(released::countDown);

        assertThat(inbox.closed.get()).contains("spark.network.timeout");
        assertThat(loopback.inbox.closed.get()).contains("spark.network.timeout");
        assertThat(loopback.inbox.messages).isEmpty();
        released.await();
    }

    @Test
    void closingTheNetworkFailsAConnectionThatIsBeingMade() throws Exception {
        Relay relay = loopback.closing(new Relay(loopback.listen(DEFAULTS), 0));
        Network network = loopback.network(DEFAULTS);
        var connection = network.startConnecting(relay.address(), Message.class, Message.class, inbox);
        relay.frozen.get();

        network.close();

        assertThatThrownBy(connection::get).hasMessageContaining("this process is stopping");
    }
}
