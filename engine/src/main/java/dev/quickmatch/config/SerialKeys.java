package dev.quickmatch.config;

import java.util.List;
import java.util.Locale;

/** The settings of serialisation and compression. */
public final class SerialKeys {
    public enum Serializer {
        JAVA,
        KRYO,
        /** A class of the program's. Where it has no say, Kryo's rules hold. */
        OWN
    }

    public enum Compression {
        LZ4,
        ZSTD,
        SNAPPY
    }

    private static final String JAVA_NAME = "org.apache.spark.serializer.JavaSerializer";
    private static final String KRYO_NAME = "org.apache.spark.serializer.KryoSerializer";

    public static final Setting<Serializer> SERIALIZER = new Setting<>(
            "spark.serializer",
            JAVA_NAME,
            SerialKeys::serializer,
            "Spark's `JavaSerializer` or `KryoSerializer`, under which the engine chooses a way for each class, or your own `Serializer`.");
    public static final Setting<List<String>> KRYO_REGISTRATORS = new Setting<>(
            "spark.kryo.registrator",
            "",
            Values::list,
            "Classes that implement `KryoRegistrator`, separated by commas. The serialisers that they register are used.");
    public static final Setting<List<String>> KRYO_CLASSES = new Setting<>(
            "spark.kryo.classesToRegister",
            "",
            Values::list,
            "Classes that Kryo writes as a number and not by name, separated by commas. None has to be registered.");
    public static final Setting<Compression> COMPRESSION = new Setting<>(
            "spark.io.compression.codec",
            "lz4",
            SerialKeys::compression,
            "How the engine compresses its own data: `lz4`, `zstd` or `snappy`. `lzf` is taken as `lz4`.");
    public static final Setting<Integer> ZSTD_LEVEL = new Setting<>(
            "spark.io.compression.zstd.level",
            "1",
            text -> Values.integer(text, -131_072, 22),
            "The level of `zstd`, up to 22. A higher one is slower and shrinks more.");

    private SerialKeys() {}

    static List<Setting<?>> all() {
        return List.of(SERIALIZER, KRYO_REGISTRATORS, KRYO_CLASSES, COMPRESSION, ZSTD_LEVEL);
    }

    private static Serializer serializer(String text) {
        return switch (text.strip()) {
            case JAVA_NAME -> Serializer.JAVA;
            case KRYO_NAME -> Serializer.KRYO;
            default -> {
                if (!text.strip().matches("[^\\s,]+")
                        || text.strip().matches("(?i)org\\.apache\\.spark\\.serializer\\.\\w+|kryo|java")) {
                    throw new IllegalArgumentException(
                            "expected " + JAVA_NAME + ", " + KRYO_NAME + " or the name of your own Serializer");
                }
                yield Serializer.OWN;
            }
        };
    }

    private static Compression compression(String text) {
        String name = text.strip().replaceFirst("^org\\.apache\\.spark\\.io\\.(\\w+)CompressionCodec$", "$1");
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "lz4", "lzf" -> Compression.LZ4;
            case "zstd" -> Compression.ZSTD;
            case "snappy" -> Compression.SNAPPY;
            default ->
                throw new IllegalArgumentException("expected lz4, zstd, snappy or lzf, or Spark's class for one");
        };
    }
}
