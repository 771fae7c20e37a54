package dev.quickmatch.config;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Finds the name that a user meant to type. */
public final class Spelling {
    private static final int MOST_SLIPS = 2;

    private Spelling() {}

    /** The nearest name, if no more than two letters are wrong, missing or extra. Case does not count. */
    public static Optional<String> likelyMeant(String typed, Collection<String> names) {
        return nearest(typed, names, MOST_SLIPS);
    }

    /** The nearest name, however far. */
    static Optional<String> nearest(String typed, Collection<String> names) {
        return nearest(typed, names, Integer.MAX_VALUE);
    }

    private static Optional<String> nearest(String typed, Collection<String> names, int mostSlips) {
        String best = null;
        int bestDistance = Integer.MAX_VALUE;
        for (String name : names) {
            int distance = distance(typed.toLowerCase(Locale.ROOT), name.toLowerCase(Locale.ROOT));
            if (distance <= mostSlips && distance < bestDistance) {
                best = name;
                bestDistance = distance;
            }
        }
        return Optional.ofNullable(best);
    }

    /** Levenshtein's distance, in one row of its table. */
    private static int distance(String from, String to) {
        int[] row = new int[to.length() + 1];
        for (int j = 0; j < row.length; j++) {
            row[j] = j;
        }
        for (int i = 0; i < from.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j < row.length; j++) {
                int replaced = diagonal + (from.charAt(i) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[to.length()];
    }
}
