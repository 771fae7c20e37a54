package dev.quickmatch.shell;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** Tasks run in the shell's own JVM here, where sharing its variables by mistake would be easiest. */
class VariablesTest extends InShell {
    @Test
    void aJobSeesTheValueAtItsActionWhetherAssignedOrDeclaredAgain() {
        assertThat(run("""
                int x = 5
                JavaRDD<Integer> plusX = nums.map(n -> n + x)
                x = 7
                plusX.collect()
                int x = x + 1
                plusX.collect()
                """).lines()).containsExactly("[8, 9]", "[9, 10]");
    }

    @Test
    void jobsThatRunAtOnceKeepTheirOwnValuesAndMethods() {
        assertThat(run("""
                class Meeting { static final java.util.concurrent.Phaser BOTH = new java.util.concurrent.Phaser(2); }
                String word = "old"
                String say() { return word + "?"; }
                JavaRDD<String> said = nums.coalesce(1).map(n -> { Meeting.BOTH.arriveAndAwaitAdvance(); return say(); })
                JavaFutureAction<List<String>> first = said.collectAsync()
                word = "new"
                String say() { return word + "!"; }
                said.collect() + " " + first.get()
                """)).isEqualTo("\"[new!, new!] [old?, old?]\"");
    }

    @Test
    void whatATaskChangesStaysInThatTaskAndAliasesAreKept() {
        assertThat(run("""
                int calls = 0
                List<Integer> seen = new ArrayList<>(), alias = seen
                nums.repartition(1).union(nums).map(n -> ++calls).collect() + " " + calls
                nums.map(n -> { seen.add(n); return alias.size(); }).collect() + " " + seen
                """).lines()).containsExactly("\"[1, 2, 1, 1] 0\"", "\"[1, 1] []\"");
    }

    @Test
    void variablesAreFoundThroughValuesInterfacesAndWhatTheEngineCallsOnRecords() {
        assertThat(run("""
                int factor = 10, limit = 5, sign = -1
                interface Sized extends Serializable { int size(); }
                record Box(int n) implements Sized, Comparable<Box> {
                    public Box { if (n > limit) throw new IllegalArgumentException(); }
                    public int size() { return n * factor; }
                    public int compareTo(Box other) { return sign * (n - other.n); }
                }
                Function<Integer, Integer> viaValue = new Function<>() { public Integer call(Integer n) { return n * factor; } }
                Sized held = new Box(3)
                nums.map(n -> viaValue.call(n) + held.size()).collect()
                sc.<Sized>parallelize(List.of(new Box(1), new Box(2))).sortBy(box -> box, true, 1).map(Sized::size).collect()
                """).lines()).containsExactly("[40, 50]", "[20, 10]");
    }

    @Test
    void onlyAVariableThatIsUsedMustBeSerialisable() {
        assertThat(run("""
                Thread worker = new Thread("w")
                class Tool implements Serializable {
                    int twice(int n) { return 2 * n; }
                    String name() { return worker.getName(); }
                    public String toString() { return worker.getName(); }
                }
                nums.map(n -> new Tool().twice(n)).collect()
                """)).isEqualTo("[2, 4]");

        assertThat(failureOf("nums.map(n -> new Tool().name()).collect()"))
                .startsWith("Task not serializable: the code at test:4 uses the variable worker, which holds a"
                        + " java.lang.Thread.");
        assertThat(failureOf("nums.map(n -> String.valueOf(new Tool())).collect()"))
                .contains("the code at test:5 uses the variable worker");
        assertThat(failureOf("nums.map(n -> sc.appName()).collect()"))
                .contains("the variable sc, which holds the context");
    }

    @Test
    void aVariableThatOnlyTheRestOfTheLineUsesIsNeverSerialised() {
        assertThat(run("""
                class Mine implements Serializable { Object writeReplace() { throw new AssertionError(); } }
                Mine mine = new Mine()
                nums.map(n -> -n).collect() + " " + (mine != null)
                """)).isEqualTo("\"[-1, -2] true\"");
    }

    @Test
    void aVariableThatCouldNotBeForeseenFailsByName() {
        assertThat(failureOf("""
                int hidden = 1
                Broadcast<Function0<Integer>> smuggled = sc.broadcast(() -> hidden)
                nums.map(n -> smuggled.value().call()).collect()
                """)).contains("The variable hidden did not come with this task");
    }
}
