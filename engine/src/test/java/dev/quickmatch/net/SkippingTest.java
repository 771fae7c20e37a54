package dev.quickmatch.net;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.protocol.TaskOutcome;
import dev.quickmatch.protocol.ToDriver;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.List;
import org.junit.jupiter.api.Test;

class SkippingTest {
    @Test
    void aSkippedMessageKeepsItsHeadAndTheNextIsWhole() throws MalformedInput {
        ToDriver large = ToDriver.TaskEnded.unmeasured(
                42, new TaskOutcome.Succeeded(List.of(new byte[10 * Frames.MAX_BYTES]), List.of(), List.of()));
        ToDriver next = new ToDriver.Warning("x".repeat(3 * Frames.MAX_BYTES));
        ByteBuf wire =
                Unpooled.wrappedBuffer(Embedded.framed(ToDriver.class, large), Embedded.framed(ToDriver.class, next));
        Frames frames = new Frames(Frames.MAX_MESSAGE_BYTES);
        assertThat(frames.read(wire.readSlice(3 * Frames.MAX_BYTES))).isNull();

        frames.skip();

        ByteBuf rest = frames.read(wire);
        assertThat(frames.isSkipping()).isTrue();
        assertThat(rest.readableBytes()).isEqualTo(Frames.MAX_BYTES);
        assertThat(MessageCodec.head(ToDriver.class, rest))
                .isEqualTo(new MessageCodec.Head(ToDriver.TaskEnded.class, 42));
        assertThat(MessageCodec.read(ToDriver.class, frames.read(wire))).isEqualTo(next);
        assertThat(frames.isSkipping()).isFalse();
    }
}
