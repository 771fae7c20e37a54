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
 * @param inBlocks whether a {@link LineBlock} may stand for a run of lines
 */
public record TextOptions(@Nullable String charset, long maxLineBytes, boolean inBlocks) implements Stateless {
    public static TextOptions of(Settings settings) {
        return new TextOptions(
                settings.find(FileKeys.CHARSET).map(Charset::name).orElse(null),
                settings.get(FileKeys.MAX_LINE_BYTES),
                false);
    }

    public TextOptions withBlocks() {
        return new TextOptions(charset, maxLineBytes, true);
    }
}
