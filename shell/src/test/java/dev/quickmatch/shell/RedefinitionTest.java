package dev.quickmatch.shell;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RedefinitionTest extends InShell {
    @Test
    void aTypeAndItsCachedRecordsOutliveANewDefinitionOfAMethodThatTheyUse() {
        assertThat(run("""
                int score(int n) { return n; }
                record Item(int n) { int rank() { return score(n); } }
                JavaRDD<Item> items = nums.map(Item::new).cache()
                items.map(Item::rank).collect()
                int score(int n) { return -n; }
                record Item(int n) { int rank() { return score(n); } }
                items.map(Item::rank).collect()
                """).lines()).containsExactly("[1, 2]", "[-1, -2]");

        Output changed = attempt("""
                record Item(int n) { int rank() { return 100 * n; } }
                nums.map(Item::new).map(Item::rank).collect()
                """);
        assertThat(changed.out()).endsWith("[100, 200]");
        assertThat(changed.err()).startsWith("The variable items has lost its value");
    }

    @Test
    void overloadsAndMethodsThatAreDeclaredLateAreFollowed() {
        run("""
                String show(String text) { return decorate(text); }
                String show(int n) { return "#" + n; }
                JavaRDD<String> shown = nums.map(n -> show(show(n)))
                """);
        assertThat(failureOf("shown.collect()")).contains("cannot be used until you declare method decorate");

        assertThat(run("""
                String decorate(String text) { return text + "."; }
                shown.collect()
                String show(String text) { return text + "!"; }
                shown.collect()
                """).lines()).containsExactly("[#1., #2.]", "[#1!, #2!]");
    }

    @Test
    void aDeclarationThatDoesNotCompileLeavesTheOldOneAndDoesNotRunItAgain() {
        run("""
                int kept = 1
                kept = 2
                int keep() { return kept; }
                """);

        assertThat(failureOf("int kept = slip")).contains("cannot find symbol");
        assertThat(failureOf("int keep() { return true; }")).contains("incompatible types");

        assertThat(run("nums.map(n -> kept + keep()).collect()")).isEqualTo("[4, 4]");
    }
}
