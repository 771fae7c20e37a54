package dev.quickmatch.shuffle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.codec.Codecs;
import dev.quickmatch.config.Settings;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Peer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShuffleReaderTest {
    private static final List<Peer> PEERS = Stream.of("self", "b", "c")
            .map(id -> new Peer(id, new Address(id, 1)))
            .toList();

    private static void writeMap(TestWorkspace task, ShuffleStore store, int map, List<?> records) {
        PartitionedWriter writer = PartitionedWriter.open(task.workspace, 2);
        records.forEach(record -> writer.write(1, record));
        writer.write(0, "for another reducer");
        store.put(0, map, writer);
    }

    private static ShuffleReader reader(List<ShuffleStore> stores, long maxBytesInFlight) {
        return new ShuffleReader(
                "self",
                stores.get(0),
                (holder, request) -> {
                    try {
                        return CompletableFuture.completedFuture(stores.get(PEERS.indexOf(holder))
                                .page(
                                        request,
                                        new Codecs(ShuffleReaderTest.class.getClassLoader(), new Settings(Map.of()))
                                                .newCompressor(true)));
                    } catch (IOException e) {
                        return CompletableFuture.failedFuture(e);
                    }
                },
                maxBytesInFlight,
                () -> {});
    }

    @Property(tries = 60, seed = "1")
    void aReducerGetsMapOutputsInMapOrderWhereverTheyAre(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 50_000) int maxBytesInFlight) throws IOException {
        Random random = new Random(seed);
        try (TestWorkspace task = new TestWorkspace(30_000, true)) {
            List<ShuffleStore> stores =
                    PEERS.stream().map(peer -> new ShuffleStore(task.budget)).toList();
            stores.forEach(task.budget::reclaimFrom);
            int[] holders = random.ints(random.nextInt(30), 0, PEERS.size()).toArray();
            List<Object> expected = new ArrayList<>();
            for (int map = 0; map < holders.length; map++) {
                List<Long> records = random.longs(random.nextBoolean() ? 0 : random.nextInt(2000), 0, 9)
                        .boxed()
                        .toList();
                writeMap(task, stores.get(holders[map]), map, records);
                expected.addAll(records);
            }

            Iterator<byte[]> chunks = reader(stores, maxBytesInFlight).read(new MapOutputs(0, PEERS, holders), 1);

            assertThat(task.workspace.codecs().decode(chunks)).toIterable().containsExactlyElementsOf(expected);
            stores.forEach(store -> store.remove(0));
            assertThat(task.files()).isEmpty();
        }
    }

    @Test
    void hugeChunksArriveInTheirPlaces() throws IOException {
        try (TestWorkspace task = new TestWorkspace(0, true)) {
            List<ShuffleStore> stores =
                    PEERS.stream().map(peer -> new ShuffleStore(task.budget)).toList();
            byte[] huge = new byte[9_000_000];
            new Random(1).nextBytes(huge);
            writeMap(task, stores.get(1), 0, List.of(huge, huge, new byte[1]));
            writeMap(task, stores.get(1), 1, List.of(huge));

            Iterator<byte[]> chunks = reader(stores, 1000).read(new MapOutputs(0, PEERS, new int[] {1, 1}), 1);

            assertThat(task.workspace.codecs().decode(chunks))
                    .toIterable()
                    .map(record -> Arrays.equals((byte[]) record, huge))
                    .containsExactly(true, true, false, true);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aCorruptFileIsAMissThatNamesItsHolder(int holder) throws IOException {
        try (TestWorkspace task = new TestWorkspace(0, true)) {
            List<ShuffleStore> stores =
                    PEERS.stream().map(peer -> new ShuffleStore(task.budget)).toList();
            writeMap(task, stores.get(holder), 0, List.of(1, 2, 3));
            Path file = task.files().get(0);
            Files.write(file, new byte[(int) Files.size(file)]);
            ShuffleReader reader = reader(stores, 1000);

            assertThatThrownBy(() -> reader.read(new MapOutputs(0, PEERS, new int[] {holder}), 1)
                            .next())
                    .hasMessageContaining("is corrupt");

            assertThat(reader.miss().orElseThrow().holder())
                    .isEqualTo(PEERS.get(holder).executorId());
            assertThat(task.files())
                    .as("the broken output makes way for its recomputation")
                    .isEmpty();
        }
    }
}
