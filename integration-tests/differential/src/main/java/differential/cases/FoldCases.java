package differential.cases;

import static differential.Canonical.unordered;

import java.util.ArrayList;
import java.util.List;

/** Actions that combine records into one value. */
final class FoldCases extends Cases {

    FoldCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check(
                "reduce",
                () -> all(numbers(5, 7).reduce(Integer::sum), numbers(1, 2).reduce((a, b) -> fail())));
        check(
                "reduce keeps the order within a partition",
                () -> rdd(1, "a", "b", "c").reduce(String::concat));
        check("reduce to null", () -> numbers(4, 2).reduce((a, b) -> null));
        check("reduce no records", () -> blank().reduce(Integer::sum));
        check("reduce no partitions", () -> none().reduce(Integer::sum));
        check("reduce throws in a task", () -> numbers(2, 1).reduce((a, b) -> fail()));
        check("reduce throws on the driver", () -> numbers(2, 2).reduce((a, b) -> fail()));
        check(
                "fold uses the zero for each partition and once more",
                () -> all(
                        numbers(4, 3).fold(100, Integer::sum),
                        blank().fold(100, Integer::sum),
                        none().fold(100, Integer::sum)));
        check("fold null zero", () -> numbers(4, 2).fold(null, (a, b) -> a == null ? b : Integer.valueOf(a + b)));
        check(
                "aggregate",
                () -> all(
                        numbers(4, 3).aggregate(100L, (sum, n) -> sum + n, Long::sum),
                        none().aggregate(100L, (sum, n) -> sum + n, Long::sum)));
        check("aggregate copies the zero", () -> {
            List<Integer> zero = new ArrayList<>(List.of(0));
            return all(unordered(numbers(3, 2).aggregate(zero, FoldCases::add, FoldCases::addAll)), zero);
        });
        check(
                "aggregate unserialisable zero",
                () -> numbers(1, 1).aggregate(new Object(), (zero, n) -> zero, (a, b) -> a) != null);
        check(
                "treeReduce",
                () -> all(numbers(20, 9).treeReduce(Integer::sum), numbers(3, 9).treeReduce(Integer::sum, 3)));
        check("treeReduce depth 0", () -> numbers(3, 2).treeReduce(Integer::sum, 0));
        check("treeReduce no records", () -> blank().treeReduce(Integer::sum));
        check("treeReduce no partitions", () -> none().treeReduce(Integer::sum));
        check(
                "treeAggregate",
                () -> unordered(numbers(12, 9).treeAggregate(new ArrayList<>(), FoldCases::add, FoldCases::addAll)));
        check("treeAggregate no partitions", () -> none().treeAggregate(100, Integer::sum, Integer::sum));
        check("treeAggregate depth 0", () -> numbers(3, 2).treeAggregate(0, Integer::sum, Integer::sum, 0));
        check(
                "treeAggregate on an executor",
                () -> numbers(9, 4).treeAggregate(0, Integer::sum, Integer::sum, 2, true));
        check("treeAggregate uses of the zero", () -> numbers(0, 4).treeAggregate(1, Integer::sum, Integer::sum));
    }

    private static List<Integer> add(List<Integer> list, Integer number) {
        list.add(number);
        return list;
    }

    private static List<Integer> addAll(List<Integer> list, List<Integer> more) {
        list.addAll(more);
        return list;
    }
}
