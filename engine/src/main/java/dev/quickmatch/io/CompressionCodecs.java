package dev.quickmatch.io;

import dev.quickmatch.config.UsageException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The compression that the engine's own readers take from a file's suffix. */
final class CompressionCodecs {
    private static final Logger LOG = LoggerFactory.getLogger(CompressionCodecs.class);
    private static final String SETTING = "io.compression.codecs";

    /** The suffixes of the codecs that sites list and Hadoop does not bring, by their classes' simple names. Any other
     * is taken to have its name for a suffix. */
    private static final Map<String, String> SUFFIXES = Map.of(
            "LzopCodec",
            ".lzo",
            "LzoCodec",
            ".lzo_deflate",
            "FourMcCodec",
            ".4mc",
            "FourMzCodec",
            ".4mz",
            "BrotliCodec",
            ".br");

    private final CompressionCodecFactory factory;

    /** The listed classes that cannot be loaded here, by suffix. */
    private final Map<String, String> absent = new HashMap<>();

    /** A listed codec that is absent fails only the files that have its suffix. */
    CompressionCodecs(Configuration given) {
        Configuration configuration = new Configuration(given);
        List<String> present = new ArrayList<>();
        for (String name : configuration.getTrimmedStrings(SETTING)) {
            if (configuration.getClassByNameOrNull(name) == null) {
                absent.put(suffixOf(name), name);
            } else {
                present.add(name);
            }
        }
        configuration.set(SETTING, String.join(",", present));
        substitute(configuration, BlockCodecs.ALL);
        substitute(configuration, List.of(ZstdCodec.class));
        factory = new CompressionCodecFactory(configuration);
    }

    /** Puts codecs in the place of those that they extend. Of two for one suffix the later wins, so a user's own still does. */
    static void substitute(Configuration configuration, List<Class<?>> codecs) {
        List<String> names = new ArrayList<>(List.of(configuration.getTrimmedStrings(SETTING)));
        for (Class<?> codec : codecs) {
            Collections.replaceAll(names, codec.getSuperclass().getName(), codec.getName());
            names.add(0, codec.getName());
        }
        configuration.set(SETTING, String.join(",", names));
    }

    /** Null if the file is not compressed. Throws {@link UsageException} if its codec is absent. */
    @Nullable
    CompressionCodec of(Path file) {
        CompressionCodec codec = factory.getCodec(file);
        if (codec == null) {
            absent.forEach((suffix, name) -> {
                if (file.getName().toLowerCase(Locale.ROOT).endsWith(suffix)) {
                    throw new UsageException(
                            "Cannot read " + file + ". " + missing(name) + " Ship its jar with --jars.");
                }
            });
        }
        return codec;
    }

    private static String suffixOf(String name) {
        String simple = name.substring(name.lastIndexOf('.') + 1);
        String known = SUFFIXES.get(simple);
        if (known != null) {
            return known;
        }
        String guess = "." + simple.replaceFirst("Codec$", "").toLowerCase(Locale.ROOT);
        LOG.warn(
                "{} Files that end in {} are refused. If it has another suffix, its files are read as they are.",
                missing(name),
                guess);
        return guess;
    }

    private static String missing(String name) {
        return "The compression codec " + name + ", which " + SETTING + " lists, is missing here.";
    }
}
