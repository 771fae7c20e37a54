package dev.quickmatch.net;

import dev.quickmatch.config.NetworkKeys;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import java.io.IOException;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The server's side of the {@link Handshake}. It alone decides whether the connection is encrypted. */
final class ServerHandshake extends Handshake {
    private final @Nullable Tls tls;
    private final byte[] challenge = Secret.randomBytes();

    ServerHandshake(Secret secret, @Nullable Tls tls, Duration limit, Consumer<Channel> onProof) {
        super(secret, limit, onProof);
        this.tls = tls;
        expect(GREETING.length, this::greet);
    }

    private void greet(ChannelHandlerContext context, byte[] greeting) throws IOException {
        checkGreeting(greeting, "client");
        if (tls == null) {
            write(context, GREETING, new byte[] {CLEAR}, challenge);
        } else {
            write(context, GREETING, new byte[] {ENCRYPTED});
            encrypt(context, tls);
            write(context, challenge);
        }
        expect(2 * Secret.BYTES, this::verify);
    }

    private void verify(ChannelHandlerContext context, byte[] answer) throws IOException {
        byte[] theirs = Arrays.copyOf(answer, Secret.BYTES);
        byte[] proof = Arrays.copyOfRange(answer, Secret.BYTES, answer.length);
        if (!MessageDigest.isEqual(proof, proof(context, "client", challenge, theirs))) {
            write(context, new byte[] {REFUSED});
            throw new IOException("the client does not have this application's secret");
        }
        write(context, new byte[] {ACCEPTED}, proof(context, "server", challenge, theirs));
        accept(context);
    }

    @Override
    String timeoutMessage(Duration limit) {
        return "no proof of the secret came within " + TickTimeout.describe(limit) + " ("
                + NetworkKeys.HANDSHAKE_TIMEOUT.key() + ")";
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) throws Exception {
        if (event instanceof HandshakeLimiter.Eviction) {
            refuse(context, new IOException("it was slow to prove the secret while others waited"));
        } else {
            super.userEventTriggered(context, event);
        }
    }
}
