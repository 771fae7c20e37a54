package dev.quickmatch.driver.coordination;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.codec.Codecs;
import dev.quickmatch.codec.SegmentedRecord;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StorageKeys;
import dev.quickmatch.memory.LocalFolders;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Peer;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SharedPiecesTest {
    private final Settings settings = new Settings(Map.of("spark.broadcast.blockSize", "65k"));
    private final SharedPieces pieces = new SharedPieces(
            settings, new Codecs(getClass().getClassLoader(), settings), new LocalFolders(List.of()), false);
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

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aBroadcastCanBeReadOnDiskOnlyWithoutEncryption(boolean encrypted, @TempDir Path root) throws IOException {
        Codecs codecs = new Codecs(getClass().getClassLoader(), settings);
        try (LocalFolders folders =
                new LocalFolders(List.of(root), settings.with(StorageKeys.ENCRYPT, String.valueOf(encrypted)))) {
            BroadcastPieces kept = new BroadcastPieces(codecs.newCompressor(false), folders, new AtomicLong());
            kept.finish(SegmentedRecord.write("marker".repeat(50_000).getBytes(ISO_8859_1), codecs, 65_536, kept));

            assertThat(new String(kept.get(1).chunk(), ISO_8859_1).contains("marker"))
                    .isTrue();
            try (Stream<Path> paths = Files.walk(root)) {
                Path file = paths.filter(Files::isRegularFile).findFirst().orElseThrow();
                assertThat(Files.readString(file, ISO_8859_1).contains("marker"))
                        .isEqualTo(!encrypted);
            }
        }
    }

    @Test
    void piecesThatFindNoRoomInTheHeapGoToAFileUntilTheyAreFreed(@TempDir Path root) throws IOException {
        Codecs codecs = new Codecs(getClass().getClassLoader(), settings);
        AtomicLong room = new AtomicLong(200_000);
        long[] value = new Random(1).longs(100_000).toArray();
        try (LocalFolders folders = new LocalFolders(List.of(root))) {
            BroadcastPieces kept = new BroadcastPieces(codecs.newCompressor(true), folders, room);
            kept.finish(SegmentedRecord.write(value, codecs, 65_536, kept));
            List<byte[]> chunks = new ArrayList<>();
            for (int index = 0; index < kept.get(0).pieces(); index++) {
                chunks.add(kept.get(index).chunk());
            }

            assertThat(SegmentedRecord.read(chunks.iterator(), codecs)).isEqualTo(value);
            assertThat(room).hasValueGreaterThan(-70_000);
            assertThat(root).isDirectoryRecursivelyContaining(Files::isRegularFile);
            kept.free();
            assertThat(room).hasValue(200_000);
            assertThatThrownBy(() -> kept.get(chunks.size() - 1)).isInstanceOf(IOException.class);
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
