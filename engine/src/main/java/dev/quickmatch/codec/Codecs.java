package dev.quickmatch.codec;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.util.DefaultInstantiatorStrategy;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.SerialKeys;
import dev.quickmatch.config.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objenesis.strategy.StdInstantiatorStrategy;

/** Where one JVM's encoders and decoders come from. Safe for any thread. */
public final class Codecs {
    /** Compiling a shape costs about as much as this many records do without it. */
    private static final int RECORDS_BEFORE_COMPILING = 50_000;

    final Settings settings;
    final Forms forms;
    final KryoSetup kryo;
    final SharedShapes shapes;
    final ObjectPool<GraphSerializer> graphs = new ObjectPool<>(() -> new GraphSerializer(this));
    final ObjectPool<EmbeddedKryo> embeddedKryos = new ObjectPool<>(() -> new EmbeddedKryo(this));

    private final ClassLoader loader;
    private final boolean learnShapes;
    private final SerialKeys.Compression compression;
    private final int zstdLevel;
    private @Nullable Codecs withoutKryo;

    /** Without fast paths, every record takes the general way, against which the tests check the others. */
    public Codecs(ClassLoader loader, Settings settings) {
        this(loader, settings, RECORDS_BEFORE_COMPILING);
    }

    Codecs(ClassLoader loader, Settings settings, int recordsBeforeCompiling) {
        this(loader, settings, recordsBeforeCompiling, true);
    }

    private Codecs(ClassLoader loader, Settings settings, int recordsBeforeCompiling, boolean honoursKryo) {
        this.shapes = new SharedShapes(recordsBeforeCompiling);
        this.loader = loader;
        this.settings = settings;
        this.learnShapes = settings.get(Keys.FAST_PATHS);
        this.compression = settings.get(SerialKeys.COMPRESSION);
        this.zstdLevel = settings.get(SerialKeys.ZSTD_LEVEL);
        this.forms = new Forms(loader, settings);
        this.kryo = new KryoSetup(loader, settings, forms, this::isRegisteredByUser, honoursKryo);
    }

    public ClassLoader loader() {
        return loader;
    }

    /** The settings that choose how a class is encoded. Codecs that have them can read what these wrote. */
    public Map<String, String> serializerSettings() {
        Map<String, String> chosen = new HashMap<>();
        KryoSetup.SETTINGS.forEach(setting ->
                chosen.compute(setting.key(), (key, absent) -> settings.values().get(key)));
        return chosen;
    }

    /** Codecs that copy by Java's rules, whatever the program has told Kryo. */
    public synchronized Codecs withoutKryo() {
        if (withoutKryo == null) {
            Map<String, String> others = new HashMap<>(settings.values());
            KryoSetup.SETTINGS.forEach(setting -> others.remove(setting.key()));
            withoutKryo = new Codecs(loader, new Settings(others), RECORDS_BEFORE_COMPILING, false);
        }
        return withoutKryo;
    }

    /** For the program's own use: it has the program's registrations, and none of the engine's rules. */
    public Kryo newPlainKryo() {
        Kryo plain = new Kryo();
        plain.setClassLoader(loader);
        plain.setRegistrationRequired(false);
        plain.setReferences(true);
        plain.setInstantiatorStrategy(new DefaultInstantiatorStrategy(new StdInstantiatorStrategy()));
        kryo.applyTo(plain);
        return plain;
    }

    public RecordEncoder newEncoder() {
        return new RecordEncoder(this, learnShapes ? Shape.NOTHING : AnyShape.INSTANCE);
    }

    /** For one thread. Unless it is {@code enabled}, it leaves chunks as they are. */
    public ChunkCompressor newCompressor(boolean enabled) {
        return new ChunkCompressor(enabled ? BlockCodec.of(compression, zstdLevel) : null);
    }

    /** An equal record that shares nothing mutable with this one. */
    public @Nullable Object copy(@Nullable Object record) {
        return decode(encodeOne(record).iterator()).next();
    }

    /** Takes a chunk in either form, compressed or not. */
    public ChunkReader open(byte[] chunk) {
        return new ChunkReader(new ByteSource(this, ChunkCompressor.inflated(chunk)));
    }

    /** The records of the chunks, decoded as they are asked for. */
    public Iterator<@Nullable Object> decode(Iterator<byte[]> chunks) {
        return new RecordDecoder(this, chunks);
    }

    public List<byte[]> encodeOne(@Nullable Object record) {
        List<byte[]> chunks = new ArrayList<>(1);
        ChunkWriter writer = newEncoder().newWriter(ChunkWriter.CHUNK_BYTES, chunks::add);
        writer.write(record);
        writer.flush();
        return chunks;
    }

    private boolean isRegisteredByUser(Class<?> type) {
        EmbeddedKryo embedded = embeddedKryos.borrow();
        boolean answer = embedded.isRegisteredByUser(type);
        embeddedKryos.giveBack(embedded);
        return answer;
    }

    Class<?> classNamed(String name) {
        try {
            return Class.forName(name, false, loader);
        } catch (ClassNotFoundException e) {
            throw missingClass(e);
        }
    }

    static IllegalStateException missingClass(ClassNotFoundException cause) {
        return new IllegalStateException(
                "The class " + cause.getMessage() + " is missing here. Ship its jar with --jars or SparkConf.setJars.",
                cause);
    }
}
