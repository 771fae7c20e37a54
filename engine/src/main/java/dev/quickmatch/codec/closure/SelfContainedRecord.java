package dev.quickmatch.codec.closure;

import dev.quickmatch.codec.Codecs;
import dev.quickmatch.config.Settings;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A record that travels inside a function. It carries the settings that it was encoded with, so it can be opened where
 * no {@link Codecs} are at hand. Immutable.
 */
public final class SelfContainedRecord implements Stateless {
    private static final long serialVersionUID = 1L;

    private final Map<String, String> settings;
    private final byte[] chunk;

    public SelfContainedRecord(@Nullable Object record, Codecs codecs) {
        settings = codecs.serializerSettings();
        chunk = codecs.encodeOne(record).get(0);
    }

    /** A new copy of the record. It may have to set Kryo up, so it is not for each record of a partition. */
    public @Nullable Object open(ClassLoader loader) {
        return new Codecs(loader, new Settings(settings)).open(chunk).next();
    }
}
