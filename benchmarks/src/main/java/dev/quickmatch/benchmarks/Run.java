package dev.quickmatch.benchmarks;

import dev.quickmatch.benchmarks.workloads.Answer;
import java.util.List;

/**
 * One timed run of a workload.
 *
 * @param peakMib the most that the driver's process has had resident so far; 0 if that is unknown
 */
record Run(long nanos, long peakMib, Answer answer) {
    static Run parse(String line) {
        List<String> words = List.of(line.split(" ", 3));
        return new Run(Long.parseLong(words.get(0)), Long.parseLong(words.get(1)), Answer.parse(words.get(2)));
    }

    String toLine() {
        return nanos + " " + peakMib + " " + answer;
    }
}
