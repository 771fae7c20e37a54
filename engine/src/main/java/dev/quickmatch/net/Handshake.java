package dev.quickmatch.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Mutual proof of the secret. No other handler sees a channel's bytes before it, and it reads only fields of fixed
 * size.
 *
 * <pre>
 * client: greeting
 * server: greeting, CLEAR or ENCRYPTED     if ENCRYPTED, TLS begins here
 * server: challenge S
 * client: challenge C, HMAC("client", S, C, B)
 * server: REFUSED, or ACCEPTED and HMAC("server", S, C, B)
 * </pre>
 *
 * B is the certificate that this end sees the server use, and empty in the clear. A relay that ends TLS or strips it
 * makes the two ends see different ones, so neither proof holds.
 *
 * <p>The client speaks first because a server whose backlog is full may forget a connection that the client believes to
 * be open. Only bytes that TCP resends bring it back.
 */
abstract class Handshake extends ByteToMessageDecoder {
    /** The digit is the version of the wire format. */
    static final byte[] GREETING = "QMATCH/2".getBytes(UTF_8);

    static final byte CLEAR = 0;
    static final byte ENCRYPTED = 1;
    static final byte REFUSED = 0;
    static final byte ACCEPTED = 1;

    /**
     * The connection ended with no verdict, as when the server's {@link HandshakeLimiter} evicts it. Another try may
     * succeed.
     */
    static final class ClosedEarly extends IOException {
        private static final long serialVersionUID = 1;

        ClosedEarly(String reason) {
            super(reason);
        }
    }

    /** Reads one field of the other end's. */
    interface Step {
        void read(ChannelHandlerContext context, byte[] field) throws IOException;
    }

    private final Secret secret;
    private final Duration limit;
    private final Consumer<Channel> onProof;
    private final CompletableFuture<Channel> outcome = new CompletableFuture<>();
    private int expectedBytes;
    private @Nullable Step next;
    private @Nullable Tls tls;

    /** @param onProof installs the handler that decodes messages */
    Handshake(Secret secret, Duration limit, Consumer<Channel> onProof) {
        this.secret = secret;
        this.limit = limit;
        this.onProof = onProof;
    }

    /** The reason for giving up when the limit is over. */
    abstract String timeoutMessage(Duration limit);

    final CompletableFuture<Channel> outcome() {
        return outcome;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // Cancelling cannot fail.
    public final void handlerAdded(ChannelHandlerContext context) {
        TickTimeout timeout = new TickTimeout(
                context.executor(), limit, () -> {}, () -> refuse(context, new IOException(timeoutMessage(limit))));
        outcome.whenComplete((channel, failure) -> timeout.cancel());
    }

    final void expect(int bytes, Step step) {
        expectedBytes = bytes;
        next = step;
    }

    @Override
    protected final void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        if (outcome.isDone()) {
            in.skipBytes(in.readableBytes());
        } else if (next != null && in.readableBytes() >= expectedBytes) {
            byte[] field = new byte[expectedBytes];
            in.readBytes(field);
            try {
                next.read(context, field);
            } catch (IOException e) {
                refuse(context, e);
            }
        }
    }

    static void checkGreeting(byte[] field, String sender) throws IOException {
        if (!Arrays.equals(field, 0, GREETING.length, GREETING, 0, GREETING.length)) {
            throw new IOException("the " + sender + " is not this release of Quickmatch");
        }
    }

    final void encrypt(ChannelHandlerContext context, Tls with) throws IOException {
        if (actualReadableBytes() > 0) {
            // These bytes would pass for ones that came through TLS.
            throw new MalformedInput("bytes in the clear where TLS must begin");
        }
        tls = with;
        with.begin(context.channel());
    }

    final byte[] proof(ChannelHandlerContext context, String role, byte[] serverChallenge, byte[] clientChallenge)
            throws IOException {
        byte[] binding = tls == null ? new byte[0] : tls.serverCertificate(context.channel());
        return secret.sign(role.getBytes(UTF_8), serverChallenge, clientChallenge, binding);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failed write ends the channel, which is reported.
    static void write(ChannelHandlerContext context, byte[]... fields) {
        context.writeAndFlush(Unpooled.wrappedBuffer(fields));
    }

    final void accept(ChannelHandlerContext context) {
        onProof.accept(context.channel());
        outcome.complete(context.channel());
        context.pipeline().remove(this);
    }

    final void refuse(ChannelHandlerContext context, IOException reason) {
        if (outcome.completeExceptionally(reason)) {
            MessageChannel.hangUp(context.channel());
        }
    }

    @Override
    public final void channelInactive(ChannelHandlerContext context) throws Exception {
        refuse(context, new ClosedEarly("the connection was closed before the secret was proved"));
        super.channelInactive(context);
    }

    @Override
    public final void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        refuse(context, new ClosedEarly(cause.toString()));
    }
}
