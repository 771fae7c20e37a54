package differential.random;

import java.io.Serializable;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import scala.Tuple2;

/** A type of key or value. Equal numbers give equal values, and no two kinds give values that Scala finds equal. */
enum Kind {
    INTEGER,
    LONG,
    DOUBLE,
    SHORT_STRING,
    LONG_STRING,
    CHARACTER,
    BOOLEAN,
    TUPLE,
    LIST,
    RECORD,
    PLAIN_CLASS,
    BIG_INTEGER,
    NULL,
    MIXED;

    /** The first four are those for which engines have fast paths, and the last is {@link #MIXED}. */
    static final List<Kind> ALL = List.of(values());

    private record Point(int x, String label) implements Serializable {}

    private static final class Account implements Serializable {
        private static final long serialVersionUID = 1;

        private final long id;

        Account(long id) {
            this.id = id;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Account that && id == that.id;
        }

        /** Collides often. */
        @Override
        public int hashCode() {
            return (int) (id % 7);
        }

        @Override
        public String toString() {
            return "#" + id;
        }
    }

    /** The number is from 0 to below {@link Values#MODULUS}. */
    Object of(int number) {
        return switch (this) {
            case INTEGER -> number - 3;
            case LONG -> (number % 2 == 0 ? 1 : -1) * (Values.LONG_BASE + number);
            case DOUBLE -> number - 2.7;
            case SHORT_STRING -> number == 0 ? "" : "k" + number;
            case LONG_STRING -> "a long common prefix \u00e9\0" + (number % 3 == 0 ? "\ud800" : "") + number;
            case CHARACTER -> (char) (0x4e00 + number);
            case BOOLEAN -> number % 2 == 0;
            case TUPLE -> new Tuple2<>(number / 2, number % 2 == 0 ? null : "t");
            case LIST ->
                number % 2 == 0 ? List.of(number, "l") : new ArrayList<>(Collections.nCopies(number % 3, number));
            case RECORD -> new Point(number, number % 3 == 0 ? null : "p");
            case PLAIN_CLASS -> new Account(number);
            case BIG_INTEGER -> BigInteger.TEN.pow(20).add(BigInteger.valueOf(number));
            case NULL -> null;
            case MIXED -> ALL.get(number % (ALL.size() - 1)).of(number / 3);
        };
    }
}
