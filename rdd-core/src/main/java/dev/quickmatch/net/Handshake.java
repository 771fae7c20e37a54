package dev.quickmatch.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Mutual proof of the secret. It is the only handler of a new channel, and reads only fields of fixed size.
 *
 * <pre>
 * server: greeting, challenge S
 * client: challenge C, HMAC("client", S, C)
 * server: HMAC("server", S, C)
 * </pre>
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close ends the channel, which is reported.
final class Handshake extends ByteToMessageDecoder {
    static final int TIME_LIMIT_SECONDS = 30;

    /** The digit is the version of the wire format. */
    private static final byte[] GREETING = "QMATCH/1".getBytes(UTF_8);

    private static final byte[] CLIENT = "client".getBytes(UTF_8);
    private static final byte[] SERVER = "server".getBytes(UTF_8);

    private final Secret secret;
    private final boolean server;
    private final Consumer<Channel> onProof;
    private final CompletableFuture<Channel> outcome = new CompletableFuture<>();
    private final byte[] ownChallenge = Secret.randomBytes();
    private byte @Nullable [] expectedServerProof;

    /** @param onProof installs the handlers that decode messages */
    Handshake(Secret secret, boolean server, Consumer<Channel> onProof) {
        this.secret = secret;
        this.server = server;
        this.onProof = onProof;
    }

    CompletableFuture<Channel> outcome() {
        return outcome;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        Future<?> limit = context.executor()
                .schedule(
                        () -> refuse(context, "no proof of the secret came within " + TIME_LIMIT_SECONDS + " s"),
                        TIME_LIMIT_SECONDS,
                        TimeUnit.SECONDS);
        outcome.whenComplete((channel, failure) -> limit.cancel(false));
        if (server) {
            context.writeAndFlush(Unpooled.wrappedBuffer(GREETING, ownChallenge));
        }
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        if (outcome.isDone()) {
            in.skipBytes(in.readableBytes());
        } else if (server) {
            checkClient(context, in);
        } else if (expectedServerProof == null) {
            answerChallenge(context, in);
        } else if (in.readableBytes() >= Secret.BYTES) {
            if (MessageDigest.isEqual(take(in, Secret.BYTES), expectedServerProof)) {
                accept(context);
            } else {
                refuse(context, "the server does not have this application's secret");
            }
        }
    }

    private void checkClient(ChannelHandlerContext context, ByteBuf in) {
        if (in.readableBytes() < 2 * Secret.BYTES) {
            return;
        }
        byte[] challenge = take(in, Secret.BYTES);
        if (MessageDigest.isEqual(take(in, Secret.BYTES), secret.sign(CLIENT, ownChallenge, challenge))) {
            context.writeAndFlush(Unpooled.wrappedBuffer(secret.sign(SERVER, ownChallenge, challenge)));
            accept(context);
        } else {
            refuse(context, "the client does not have this application's secret");
        }
    }

    private void answerChallenge(ChannelHandlerContext context, ByteBuf in) {
        if (in.readableBytes() < GREETING.length + Secret.BYTES) {
            return;
        }
        if (!Arrays.equals(take(in, GREETING.length), GREETING)) {
            refuse(context, "the server is not this release of Quickmatch");
            return;
        }
        byte[] challenge = take(in, Secret.BYTES);
        expectedServerProof = secret.sign(SERVER, challenge, ownChallenge);
        context.writeAndFlush(Unpooled.wrappedBuffer(ownChallenge, secret.sign(CLIENT, challenge, ownChallenge)));
    }

    private void accept(ChannelHandlerContext context) {
        onProof.accept(context.channel());
        outcome.complete(context.channel());
        context.pipeline().remove(this);
    }

    private void refuse(ChannelHandlerContext context, String reason) {
        if (outcome.completeExceptionally(new IOException(reason))) {
            context.close();
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) throws Exception {
        refuse(
                context,
                server
                        ? "the client left without proof of the secret"
                        : "the server did not accept this application's secret");
        super.channelInactive(context);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        refuse(context, cause.toString());
    }

    private static byte[] take(ByteBuf in, int count) {
        byte[] bytes = new byte[count];
        in.readBytes(bytes);
        return bytes;
    }
}
