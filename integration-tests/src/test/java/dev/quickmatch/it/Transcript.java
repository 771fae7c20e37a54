package dev.quickmatch.it;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.Map;

/** What one engine printed for a differential program: the outcome of each case or seed, by its name. */
record Transcript(Map<String, String> outcomes, String stderr) {
    static Transcript of(String engine, Command.Result result) {
        assertThat(result.exitCode())
                .as("The exit code on %s, after%n%s", engine, result.stderr())
                .isZero();
        Map<String, String> outcomes = new LinkedHashMap<>();
        for (String line : result.stdout().lines().toList()) {
            String[] parts = line.split(" = ", 2);
            assertThat(parts).as("A line from %s", engine).hasSize(2);
            assertThat(outcomes.put(parts[0], parts[1]))
                    .as("An earlier case named \"%s\"", parts[0])
                    .isNull();
        }
        return new Transcript(outcomes, result.stderr());
    }

    String outcome(String name) {
        return outcomes.getOrDefault(name, "did not run");
    }

    /** The messages of what the case threw, which are not compared. */
    String messages(String name) {
        return stderr.lines()
                .filter(line -> line.startsWith(name + " threw "))
                .map(line -> "\n      " + line.substring(name.length() + 1))
                .collect(joining());
    }
}
