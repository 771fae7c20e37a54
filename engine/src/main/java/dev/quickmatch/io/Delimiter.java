package dev.quickmatch.io;

import dev.quickmatch.config.UsageException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What ends a line in one file, as bytes: CRLF, LF or CR, or else the user's own text. */
final class Delimiter {
    static final String SETTING = "textinputformat.record.delimiter";

    /** The longest first. */
    private final byte[][] forms;

    private final boolean[] firstBytes = new boolean[256];
    private final int unitBytes;
    private final boolean asciiLineEnd;
    private final boolean overlapsItself;

    Delimiter(@Nullable String custom, TextEncoding encoding) {
        Charset charset = encoding.charset();
        if (custom != null
                && (custom.isEmpty() || !charset.newEncoder().canEncode(custom) || !encoding.isUnmistakable(custom))) {
            throw new UsageException("The " + SETTING + " \"" + custom + "\" cannot be told from other text in "
                    + charset + ". Choose another, or convert the files to UTF-8.");
        }
        unitBytes = encoding.unitBytes();
        asciiLineEnd = custom == null && encoding.extendsAscii();
        forms = (custom == null ? lineEnds(charset) : List.of(custom.getBytes(charset))).toArray(byte[][]::new);
        for (byte[] form : forms) {
            firstBytes[form[0] & 0xFF] = true;
        }
        byte[] first = forms[0];
        overlapsItself = IntStream.range(1, first.length)
                .anyMatch(shift -> shift % unitBytes == 0
                        && Arrays.equals(first, shift, first.length, first, 0, first.length - shift));
    }

    private List<byte[]> lineEnds(Charset charset) {
        byte[] cr = "\r".getBytes(charset);
        if (asciiLineEnd || unitBytes > 1) {
            return List.of("\r\n".getBytes(charset), "\n".getBytes(charset), cr);
        }
        // EBCDIC has two bytes for LF.
        List<byte[]> feeds = IntStream.range(0, 256)
                .mapToObj(value -> new byte[] {(byte) value})
                .filter(single -> new String(single, charset).equals("\n"))
                .toList();
        return Stream.concat(
                        feeds.stream().map(lf -> new byte[] {cr[0], lf[0]}),
                        Stream.concat(feeds.stream(), Stream.of(cr)))
                .toList();
    }

    /** Whether it is the bytes of ASCII's line ends, in a charset that extends ASCII. */
    boolean isAsciiLineEnd() {
        return asciiLineEnd;
    }

    /** Whether, as with two LFs, the way to cut a run of it depends on where the run begins. */
    boolean overlapsItself() {
        return overlapsItself;
    }

    int unitBytes() {
        return unitBytes;
    }

    int longest() {
        return forms[0].length;
    }

    int shortest() {
        return forms[forms.length - 1].length;
    }

    /** Where the first whole one begins, or else {@code limit}. A character must begin at {@code from}. */
    int find(byte[] bytes, int from, int limit) {
        for (int at = from; at < limit; at += unitBytes) {
            if (firstBytes[bytes[at] & 0xFF] && lengthAt(bytes, at, limit) > 0) {
                return at;
            }
        }
        return limit;
    }

    /** Zero if none begins there. */
    int lengthAt(byte[] bytes, int at, int limit) {
        for (byte[] form : forms) {
            if (at + form.length <= limit && Arrays.equals(bytes, at, at + form.length, form, 0, form.length)) {
                return form.length;
            }
        }
        return 0;
    }
}
