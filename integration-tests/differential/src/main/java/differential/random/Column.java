package differential.random;

import differential.kinds.Kind;

/**
 * How the keys or the values of an input are drawn. From record {@code turn} on they are of another kind, which catches
 * code that learns a type from the first records.
 */
record Column(Kind kind, int turn, Kind laterKind, int distinct, boolean skewed, boolean hasNulls) {
    static Column random(Program program, Kind usual, int records) {
        Kind kind = program.below(4) > 0 ? usual : program.anyKind();
        Kind laterKind = program.below(4) > 0 ? kind : program.anyKind();
        int distinct = program.oneOf(2, 6, 20, 1000);
        return new Column(
                kind, program.below(records + 1), laterKind, distinct, program.below(3) == 0, program.below(4) == 0);
    }

    Object draw(Program program, int index) {
        if (hasNulls && program.below(8) == 0) {
            return null;
        }
        int number = skewed && program.below(10) < 7 ? 1 : program.below(distinct);
        return (index < turn ? kind : laterKind).of(number);
    }

    @Override
    public String toString() {
        return distinct + " " + kind + (kind == laterKind ? "" : " then " + laterKind + " from " + turn)
                + (skewed ? " skewed" : "") + (hasNulls ? " with nulls" : "");
    }
}
