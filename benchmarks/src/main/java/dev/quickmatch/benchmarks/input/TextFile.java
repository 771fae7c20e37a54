package dev.quickmatch.benchmarks.input;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;

/** The text files that workloads read. {@link Random}'s algorithm is specified, so every Java writes the same. */
public enum TextFile {
    /** A level and twelve words, Zipf-like out of 200,000. One line in twenty is an error. */
    LOG(5_000_000) {
        @Override
        void write(int lines, Writer out) throws IOException {
            Random random = new Random(1);
            List<String> words = vocabulary(200_000, random);
            double logOfSize = Math.log(words.size() + 1);
            StringBuilder line = new StringBuilder();
            for (int i = 0; i < lines; i++) {
                int level = random.nextInt(20);
                line.setLength(0);
                line.append(level == 0 ? "ERROR" : level < 4 ? "WARN" : "INFO");
                for (int word = 0; word < 12; word++) {
                    int rank = (int) StrictMath.exp(random.nextDouble() * logOfSize);
                    line.append(' ').append(words.get(rank - 1));
                }
                out.append(line.append('\n'));
            }
        }
    },

    /** Ten words to a line, Zipf-like out of 100,000, in Cyrillic, Greek, Chinese or Latin with accents. */
    WORLD(1_500_000) {
        @Override
        void write(int lines, Writer out) throws IOException {
            Random random = new Random(4);
            char[] firstLetters = {'\u0430', '\u03b1', '\u4e00', '\u00e0'};
            List<String> words = new ArrayList<>();
            for (String word : vocabulary(100_000, random)) {
                int shift = firstLetters[words.size() % firstLetters.length] - 'a';
                words.add(new String(word.chars().map(letter -> letter + shift).toArray(), 0, word.length()));
            }
            double logOfSize = Math.log(words.size() + 1);
            for (int i = 0; i < lines; i++) {
                for (int word = 0; word < 10; word++) {
                    out.write(words.get((int) StrictMath.exp(random.nextDouble() * logOfSize) - 1));
                    out.write(word < 9 ? ' ' : '\n');
                }
            }
        }
    },

    /** Lines of 100 bytes that begin with a key of ten characters. No two keys are equal, so one order is right. */
    RECORDS(4_000_000) {
        @Override
        void write(int lines, Writer out) throws IOException {
            Random random = new Random(2);
            char[] line = new char[100];
            line[99] = '\n';
            for (int i = 0; i < lines; i++) {
                long bits = scramble60Bits(i);
                for (int column = 0; column < 99; column++) {
                    if (column > 0 && column % 10 == 0) {
                        bits = random.nextLong();
                    }
                    line[column] = BASE_64.charAt((int) (bits & 63));
                    bits >>>= 6;
                }
                out.write(line);
            }
        }
    },

    /** Links as two page numbers, ten to a page on average. Some pages draw many more than others. */
    EDGES(4_000_000) {
        @Override
        void write(int lines, Writer out) throws IOException {
            Random random = new Random(3);
            int pages = Math.max(1, lines / 10);
            for (int i = 0; i < lines; i++) {
                double popularity = random.nextDouble();
                out.write(random.nextInt(pages) + " " + (int) (popularity * popularity * pages) + "\n");
            }
        }
    };

    /** Part of each file's name. Raise it when a generator changes, or files from before will be used. */
    private static final int VERSION = 1;

    private static final String BASE_64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

    private final int fullLines;

    TextFile(int fullLines) {
        this.fullLines = fullLines;
    }

    abstract void write(int lines, Writer out) throws IOException;

    int fullLines() {
        return fullLines;
    }

    String fileName(int lines) {
        return name().toLowerCase(Locale.ROOT) + "-" + lines + "-v" + VERSION + ".txt";
    }

    /** Distinct words of four to nine letters. */
    private static List<String> vocabulary(int size, Random random) {
        Set<String> words = new LinkedHashSet<>();
        while (words.size() < size) {
            char[] letters = new char[4 + (words.size() + 2) % 6];
            for (int i = 0; i < letters.length; i++) {
                letters[i] = (char) ('a' + random.nextInt(26));
            }
            words.add(new String(letters));
        }
        return List.copyOf(words);
    }

    /** A bijection: each step, an odd multiplier or a shifted exclusive or, can be undone. */
    private static long scramble60Bits(long value) {
        long mask = (1L << 60) - 1;
        long bits = value;
        for (int round = 0; round < 3; round++) {
            bits = (bits * 0xBF58476D1CE4E5B9L + 1) & mask;
            bits ^= bits >>> 29;
        }
        return bits;
    }
}
