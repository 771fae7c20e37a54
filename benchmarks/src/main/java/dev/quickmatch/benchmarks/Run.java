package dev.quickmatch.benchmarks;

import dev.quickmatch.benchmarks.workloads.Answer;

/** One timed run of a workload. */
record Run(long nanos, Answer answer) {
    static Run parse(String line) {
        int space = line.indexOf(' ');
        return new Run(Long.parseLong(line.substring(0, space)), Answer.parse(line.substring(space + 1)));
    }

    String toLine() {
        return nanos + " " + answer;
    }
}
