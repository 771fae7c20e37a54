package dev.quickmatch.config;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The grammar of settings' values. Each method throws {@link IllegalArgumentException} saying what it expects. */
public final class Values {
    public static final long KIB = 1L << 10;
    public static final long MIB = 1L << 20;
    public static final long GIB = 1L << 30;

    private static final Pattern QUANTITY = Pattern.compile("(\\d{1,18})\\s*([a-z]*)");
    private static final Pattern SIZE_UNIT = Pattern.compile("b|[kmgtp]i?b?");
    private static final long SMALLEST_HEAP_MIB = 64;

    private Values() {}

    /** Bytes, from text such as {@code 512m}. A bare number counts in units of {@code bareUnitBytes}. */
    public static long bytes(String text, long bareUnitBytes) {
        Matcher quantity = QUANTITY.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (quantity.matches()) {
            String unit = quantity.group(2);
            if (unit.isEmpty() || SIZE_UNIT.matcher(unit).matches()) {
                long number = Long.parseLong(quantity.group(1));
                long scale = unit.isEmpty() ? bareUnitBytes : 1L << (10 * "bkmgtp".indexOf(unit.charAt(0)));
                if (number <= Long.MAX_VALUE / scale) {
                    return number * scale;
                }
            }
        }
        throw new NumberFormatException("expected a whole number with a unit, such as 512m or 4g");
    }

    /** A JVM's heap in MiB, which is also the unit of a bare number. */
    public static long heapMib(String text) {
        long mib = bytes(text, MIB) / MIB;
        if (mib < SMALLEST_HEAP_MIB) {
            throw new IllegalArgumentException("expected at least " + SMALLEST_HEAP_MIB + "m");
        }
        return mib;
    }

    /** A duration, from text such as {@code 3s}. A bare number counts in {@code bareUnit}. */
    public static Duration duration(String text, TimeUnit bareUnit) {
        Matcher quantity = QUANTITY.matcher(text.strip().toLowerCase(Locale.ROOT));
        TimeUnit unit = !quantity.matches()
                ? null
                : switch (quantity.group(2)) {
                    case "" -> bareUnit;
                    case "us" -> TimeUnit.MICROSECONDS;
                    case "ms" -> TimeUnit.MILLISECONDS;
                    case "s" -> TimeUnit.SECONDS;
                    case "m", "min" -> TimeUnit.MINUTES;
                    case "h" -> TimeUnit.HOURS;
                    case "d" -> TimeUnit.DAYS;
                    default -> null;
                };
        if (unit == null) {
            throw new NumberFormatException("expected a whole number with a unit, such as 500ms, 3s or 2min");
        }
        return Duration.ofNanos(unit.toNanos(Long.parseLong(quantity.group(1))));
    }

    public static Duration millis(String text) {
        return duration(text, TimeUnit.MILLISECONDS);
    }

    public static int integer(String text, int least, int most) {
        String digits = text.strip();
        if (digits.matches("-?\\d{1,10}")) {
            long value = Long.parseLong(digits);
            if (value >= least && value <= most) {
                return (int) value;
            }
        }
        throw new NumberFormatException("expected a whole number "
                + (most == Integer.MAX_VALUE ? "of at least " + least : "from " + least + " to " + most));
    }

    /** 0 stands for any free one. */
    public static int port(String text) {
        return integer(text, 0, 65_535);
    }

    public static int positive(String text) {
        return integer(text, 1, Integer.MAX_VALUE);
    }

    public static double number(String text) {
        if (!text.strip().matches("\\d+\\.?\\d*|\\.\\d+")) {
            throw new NumberFormatException("expected a number, such as 0.5");
        }
        return Double.parseDouble(text);
    }

    public static double fraction(String text) {
        if (number(text) > 1) {
            throw new NumberFormatException("expected a number from 0 to 1");
        }
        return number(text);
    }

    public static boolean bool(String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "true" -> true;
            case "false" -> false;
            default -> throw new IllegalArgumentException("expected true or false");
        };
    }

    /** A comma-separated list, without its empty items. */
    public static String oneOf(String text, String... choices) {
        return Stream.of(choices)
                .filter(text.strip()::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("expected " + String.join(" or ", choices)));
    }

    public static List<String> list(String text) {
        return Arrays.stream(text.split(",", -1))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    /** Words as a shell would split them, with quotes and backslashes, but with nothing expanded. */
    public static List<String> words(String text) {
        List<String> words = new ArrayList<>();
        StringBuilder word = new StringBuilder();
        boolean inWord = false;
        char quote = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (quote == 0 && Character.isWhitespace(c)) {
                if (inWord) {
                    words.add(word.toString());
                    word.setLength(0);
                }
                inWord = false;
                continue;
            }
            inWord = true;
            if (c == '\\' && quote != '\'' && i + 1 < text.length()) {
                word.append(text.charAt(++i));
            } else if (quote == 0 && (c == '"' || c == '\'')) {
                quote = c;
            } else if (quote != 0 && c == quote) {
                quote = 0;
            } else {
                word.append(c);
            }
        }
        if (quote != 0) {
            throw new IllegalArgumentException("expected a closing " + quote);
        }
        if (inWord) {
            words.add(word.toString());
        }
        return List.copyOf(words);
    }

    /** A size for a message, such as {@code 1.5 GiB}. */
    public static String formatBytes(long bytes) {
        if (bytes < KIB) {
            return bytes + " B";
        }
        int power = (63 - Long.numberOfLeadingZeros(bytes)) / 10;
        String number = String.format(Locale.ROOT, "%.1f", (double) bytes / (1L << (10 * power)));
        return number.replace(".0", "") + " " + "KMGTPE".charAt(power - 1) + "iB";
    }
}
