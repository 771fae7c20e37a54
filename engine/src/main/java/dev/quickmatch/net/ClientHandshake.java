package dev.quickmatch.net;

import dev.quickmatch.config.NetworkKeys;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import java.io.IOException;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.function.Consumer;

/**
 * The client's side of the {@link Handshake}. It encrypts whenever the server does, so an executor needs no setting
 * for the connection on which it asks for its settings.
 */
final class ClientHandshake extends Handshake {
    private final boolean mustEncrypt;

    ClientHandshake(Secret secret, boolean mustEncrypt, Duration limit, Consumer<Channel> onProof) {
        super(secret, limit, onProof);
        this.mustEncrypt = mustEncrypt;
        expect(GREETING.length + 1, this::readGreeting);
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        write(context, GREETING);
    }

    private void readGreeting(ChannelHandlerContext context, byte[] greeting) throws IOException {
        checkGreeting(greeting, "server");
        byte mode = greeting[GREETING.length];
        if (mode == ENCRYPTED) {
            encrypt(context, Tls.client());
        } else if (mode != CLEAR) {
            throw new MalformedInput("an unknown kind of encryption");
        } else if (mustEncrypt) {
            throw new IOException(
                    "the server does not encrypt, and " + NetworkKeys.ENCRYPT.key() + " or its like is set");
        }
        expect(Secret.BYTES, this::answer);
    }

    private void answer(ChannelHandlerContext context, byte[] theirs) throws IOException {
        byte[] challenge = Secret.randomBytes();
        byte[] expected = proof(context, "server", theirs, challenge);
        write(context, challenge, proof(context, "client", theirs, challenge));
        expect(1, (same, verdict) -> readVerdict(verdict[0], expected));
    }

    private void readVerdict(byte verdict, byte[] expected) throws IOException {
        if (verdict != ACCEPTED) {
            throw new WrongSecret("the server did not accept this application's secret");
        }
        expect(Secret.BYTES, (context, proof) -> {
            if (!MessageDigest.isEqual(proof, expected)) {
                throw new IOException("the server does not have this application's secret");
            }
            accept(context);
        });
    }

    @Override
    String timeoutMessage(Duration limit) {
        return MessageChannel.silentFor(limit);
    }
}
