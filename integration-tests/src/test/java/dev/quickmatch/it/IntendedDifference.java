package dev.quickmatch.it;

import static java.util.stream.Collectors.toMap;

import java.util.Map;

/** A case on which the engines differ by design. The topic names its row in {@code docs/compatibility.md}. */
record IntendedDifference(String name, String topic, String spark, String ours) {
    /** Each row is a case, a topic, what Spark gives, and what we give. */
    private static final String TABLE = """
            distinct arrays | Arrays and enums as keys | 2L | 1L
            """;

    static final Map<String, IntendedDifference> BY_CASE = TABLE.lines()
            .map(row -> row.split(" +\\| ", -1))
            .map(cells -> new IntendedDifference(cells[0], cells[1], cells[2], cells[3]))
            .collect(toMap(IntendedDifference::name, difference -> difference));

    boolean is(String sparksOutcome, String ourOutcome) {
        return spark.equals(sparksOutcome) && ours.equals(ourOutcome);
    }
}
