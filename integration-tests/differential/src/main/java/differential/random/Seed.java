package differential.random;

import differential.kinds.Kind;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * What a seed stands for. Seeds come in rounds of ten, which take turns with the two serialisers. In each round, three
 * are programs of operations, six follow the next six kinds of record, and one is about the next file format.
 * So about 320 seeds in a row have every kind with each serialiser that can carry it.
 */
public record Seed(long number) {
    private static final int ROUND = 10;
    private static final int OPERATIONS = 3;
    private static final int ROUTES = 6;

    /** Now and then, a program of very many records takes the place of one of operations. */
    private static final int ROUNDS_PER_HUGE_PROGRAM = 33;

    /** Programs of operations make bad calls on purpose. If another throws on Spark, Spark is no guide for it. */
    public boolean mayThrow() {
        return !isHuge() && place() < OPERATIONS;
    }

    public Setup setup() {
        return new Setup(round() % 2 != 0, !isHuge() && new SplittableRandom(~number).nextInt(3) == 0);
    }

    SeededProgram program(JavaSparkContext context) {
        int place = place();
        if (isHuge()) {
            return RouteProgram.huge(context, this);
        } else if (place < OPERATIONS) {
            return new Program(context, this);
        } else if (place < OPERATIONS + ROUTES) {
            List<Kind> kinds = setup().kinds();
            long turn = round() / 2 * ROUTES + place - OPERATIONS;
            return RouteProgram.of(context, this, kinds.get(Math.floorMod(turn, kinds.size())));
        }
        return new FormatProgram(context, this, round() / 2);
    }

    private int place() {
        return Math.floorMod(number, ROUND);
    }

    private long round() {
        return Math.floorDiv(number, ROUND);
    }

    private boolean isHuge() {
        return number % (ROUND * ROUNDS_PER_HUGE_PROGRAM) == 0;
    }

    @Override
    public String toString() {
        return "seed " + number;
    }
}
