package dev.quickmatch.io;

import dev.quickmatch.codec.closure.Stateless;
import dev.quickmatch.config.FileKeys;
import dev.quickmatch.config.Settings;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * What the settings say about reading text.
 *
 * @param charset of files without a byte-order mark; null if the user has named none
 */
public record TextOptions(@Nullable String charset, long maxLineBytes) implements Stateless {
    public static TextOptions of(Settings settings) {
        return new TextOptions(
                settings.find(FileKeys.CHARSET).map(Charset::name).orElse(null), settings.get(FileKeys.MAX_LINE_BYTES));
    }
}
