package differential.random;

import java.util.List;
import java.util.Random;

/**
 * How the keys or the values of an input are drawn. From record {@code turn} on they are of another kind, which catches
 * code that learns a type from the first records.
 */
record Column(Kind kind, int turn, Kind laterKind, int distinct, boolean skewed, boolean hasNulls) {
    static Column random(Random random, Kind usual, int records) {
        Kind kind = random.nextInt(4) > 0 ? usual : anyKind(random);
        Kind laterKind = random.nextInt(4) > 0 ? kind : anyKind(random);
        int distinct = List.of(2, 6, 20, 1000).get(random.nextInt(4));
        return new Column(
                kind, random.nextInt(records + 1), laterKind, distinct, random.nextInt(3) == 0, random.nextInt(4) == 0);
    }

    /** Favours the kinds for which engines have fast paths. */
    static Kind anyKind(Random random) {
        return Kind.ALL.get(random.nextInt(random.nextBoolean() ? 4 : Kind.ALL.size()));
    }

    Object draw(Random random, int index) {
        if (hasNulls && random.nextInt(8) == 0) {
            return null;
        }
        int number = skewed && random.nextInt(10) < 7 ? 1 : random.nextInt(distinct);
        return (index < turn ? kind : laterKind).of(number);
    }

    @Override
    public String toString() {
        return distinct + " " + kind + (kind == laterKind ? "" : " then " + laterKind + " from " + turn)
                + (skewed ? " skewed" : "") + (hasNulls ? " with nulls" : "");
    }
}
