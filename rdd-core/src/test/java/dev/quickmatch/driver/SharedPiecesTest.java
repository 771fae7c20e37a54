package dev.quickmatch.driver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.codec.Codecs;
import dev.quickmatch.config.Settings;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Peer;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SharedPiecesTest {
    private final Settings settings = new Settings(Map.of("spark.master", "yarn", "spark.broadcast.blockSize", "64k"));
    private final SharedPieces pieces =
            new SharedPieces(settings, new Codecs(getClass().getClassLoader(), settings));
    private final long id = pieces.addBroadcast(new byte[100_000]);

    private ToExecutor ask(int executor, int index, boolean direct) {
        return pieces.answer(
                new ToDriver.NeedPiece(0, id, index, direct), new Peer("" + executor, new Address("host", 1)));
    }

    @Test
    void theDriverSendsEachPieceOnceAndNoExecutorServesMoreThanTwoOthers() {
        for (int index = 0; index < 2; index++) {
            assertThat(((ToExecutor.PieceHere) ask(0, index, false)).piece().pieces())
                    .isEqualTo(2);
            Map<Integer, Integer> served = new HashMap<>();
            for (int executor = 1; executor < 100; executor++) {
                int holder = Integer.parseInt(((ToExecutor.PieceThere) ask(executor, index, false))
                        .holder()
                        .executorId());
                assertThat(holder).isLessThan(executor);
                assertThat(served.merge(holder, 1, Integer::sum)).isLessThanOrEqualTo(2);
            }
        }
    }

    @Test
    void anExecutorThatWasLetDownOrAsksAgainGetsItFromTheDriver() {
        ask(0, 0, false);
        ask(1, 0, false);

        assertThat(List.of(ask(1, 0, true), ask(0, 0, false))).allMatch(ToExecutor.PieceHere.class::isInstance);
        pieces.remove(id);
        assertThat(ask(2, 0, false)).isInstanceOf(ToExecutor.PieceGone.class);
    }
}
