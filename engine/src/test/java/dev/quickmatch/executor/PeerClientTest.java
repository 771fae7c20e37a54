package dev.quickmatch.executor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.Settings;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Network;
import dev.quickmatch.net.Peer;
import dev.quickmatch.net.Receiver;
import dev.quickmatch.net.Secret;
import dev.quickmatch.protocol.PeerReply;
import dev.quickmatch.protocol.PeerRequest;
import dev.quickmatch.shuffle.ShufflePage;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class PeerClientTest {
    private static final String HOST = "127.0.0.1";
    private static final ShufflePage.Request PAGE = new ShufflePage.Request(0, 0, List.of(0), 0, 1);

    private final Secret secret = Secret.generate();
    private final Settings impatient = new Settings(Map.of("spark.network.timeout", "500ms"));

    @Test
    void everyRequestFailsWithTheOneAttemptToReachAFrozenPeer() throws IOException {
        try (ServerSocket frozen = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
                Network network = new Network(secret, impatient)) {
            assertAllFail(network, frozen.getLocalPort());
        }
    }

    @Test
    void everyWaitingRequestFailsWhenAPeerFallsSilent() throws IOException {
        // Its first heartbeat is due long after the client has given up.
        try (Network server = new Network(secret, new Settings(Map.of()));
                Network network = new Network(secret, impatient)) {
            int port =
                    server.listen(new Address(HOST, 0), PeerRequest.class, PeerReply.class, peer -> new Receiver<>() {
                        @Override
                        public void receive(PeerRequest request) {}

                        @Override
                        public void closed(String reason) {}
                    });

            assertAllFail(network, port);
        }
    }

    private static void assertAllFail(Network network, int port) {
        PeerClient client = new PeerClient(network);
        Peer peer = new Peer("1", new Address(HOST, port));

        var requests =
                Stream.generate(() -> client.fetch(peer, PAGE)).limit(500).toList();

        assertThat(requests)
                .allSatisfy(request -> assertThatThrownBy(request::get).hasMessageContaining("spark.network.timeout"));
    }
}
