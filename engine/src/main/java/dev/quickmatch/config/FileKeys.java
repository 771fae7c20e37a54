package dev.quickmatch.config;

import java.nio.charset.Charset;
import java.util.List;

/** The settings of input and output. */
public final class FileKeys {
    public static final Setting<Charset> CHARSET = new Setting<>(
            "quickmatch.text.charset",
            null,
            FileKeys::charset,
            "The charset of text files that have no byte-order mark; UTF-8 if unset.");
    public static final Setting<Long> MAX_LINE_BYTES = new Setting<>(
            "quickmatch.text.maxLineSize",
            "256m",
            FileKeys::lineBytes,
            "The longest line that textFile reads, up to 1g.");
    public static final Setting<Boolean> SKIP_EMPTY_SPLITS = new Setting<>(
            "spark.hadoopRDD.ignoreEmptySplits", "true", Values::bool, "Whether an empty file gets no partition.");
    public static final Setting<Boolean> IGNORE_CORRUPT = new Setting<>(
            "spark.files.ignoreCorruptFiles",
            "false",
            Values::bool,
            "Whether a damaged file gives the records before the damage and a warning, rather than an error.");
    public static final Setting<Boolean> IGNORE_MISSING = new Setting<>(
            "spark.files.ignoreMissingFiles",
            "false",
            Values::bool,
            "Whether an input path or file that does not exist gives a warning, rather than an error.");
    public static final Setting<Long> MAX_PARTITION_BYTES = new Setting<>(
            "spark.files.maxPartitionBytes",
            "128m",
            text -> Values.bytes(text, 1),
            "The size at which a partition of binaryFiles takes no further file.");
    public static final Setting<Long> OPEN_COST_BYTES = new Setting<>(
            "spark.files.openCostInBytes",
            "4m",
            text -> Values.bytes(text, 1),
            "What binaryFiles adds to each file's size when it chooses the size of partitions.");
    public static final Setting<Boolean> CHECK_OUTPUT = new Setting<>(
            "spark.hadoop.validateOutputSpecs",
            "true",
            Values::bool,
            "Whether a save first checks its output, and so refuses a folder that exists.");

    private FileKeys() {}

    static List<Setting<?>> all() {
        return List.of(
                CHARSET,
                MAX_LINE_BYTES,
                SKIP_EMPTY_SPLITS,
                IGNORE_CORRUPT,
                IGNORE_MISSING,
                MAX_PARTITION_BYTES,
                OPEN_COST_BYTES,
                CHECK_OUTPUT);
    }

    /** Only one in which each line can be decoded without those before it. */
    private static Charset charset(String text) {
        Charset named;
        try {
            named = Charset.forName(text.strip());
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "expected the name of a charset, such as windows-1252, UTF-16LE or Shift_JIS", e);
        }
        // Without a mark, Unicode says that these are big-endian.
        Charset charset = named.name().matches("UTF-(16|32)") ? Charset.forName(named.name() + "BE") : named;
        if (!charset.canEncode()
                || !charset.newEncoder().canEncode("\r\n")
                || "\r\n".getBytes(charset).length != 2 * "\n".getBytes(charset).length
                || charset.name().matches("(x-)?ISO-2022-(KR|CN).*")) {
            throw new IllegalArgumentException("expected a charset in which each line can be decoded on its own");
        }
        return charset;
    }

    private static long lineBytes(String text) {
        long bytes = Values.bytes(text, 1);
        if (bytes < 1 || bytes > Values.GIB) {
            throw new IllegalArgumentException("expected a size from 1 byte to 1g");
        }
        return bytes;
    }
}
