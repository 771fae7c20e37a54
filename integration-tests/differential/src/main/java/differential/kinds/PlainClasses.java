package differential.kinds;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Classes that go by their fields, with their own equality, order, inheritance and references. */
@SuppressWarnings("serial") // Both ends run the same class files.
final class PlainClasses {
    private PlainClasses() {}

    record Point(int x, String label) implements Serializable {}

    /** A Java record whose {@code equals} passes over a component. */
    @SuppressWarnings("ArrayRecordComponent")
    record Reading(int sensor, int[] samples) implements Serializable {
        @Override
        public boolean equals(Object other) {
            return other instanceof Reading that && sensor == that.sensor;
        }

        @Override
        public int hashCode() {
            return sensor;
        }

        @Override
        public String toString() {
            return sensor + " with " + samples.length;
        }
    }

    static final class Account implements Serializable {
        final long id;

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
            return (int) (id % 7 + id / 1000 * 7);
        }
    }

    static final class CaseBlind implements Serializable, Comparable<CaseBlind> {
        final String word;

        CaseBlind(int number) {
            word = (number % 2 == 0 ? "word" : "WORD") + number / 2;
        }

        @Override
        public int compareTo(CaseBlind other) {
            return word.compareToIgnoreCase(other.word);
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof CaseBlind that && compareTo(that) == 0;
        }

        @Override
        public int hashCode() {
            return toString().hashCode();
        }

        @Override
        public String toString() {
            return word.toLowerCase(Locale.ROOT);
        }
    }

    /** Not serialisable, and without a constructor that takes nothing. */
    static final class Digest implements Comparable<Digest> {
        final byte[] bytes;

        Digest(int number) {
            bytes = new byte[] {(byte) number, (byte) (number >> 8), (byte) (number >> 16)};
        }

        @Override
        public int compareTo(Digest other) {
            return Arrays.compareUnsigned(bytes, other.bytes);
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Digest that && compareTo(that) == 0;
        }

        @Override
        public int hashCode() {
            return Arrays.hashCode(bytes);
        }
    }

    enum Operator {
        PLUS,
        MINUS {
            @Override
            public String toString() {
                return "-";
            }
        }
    }

    static class Shape implements Serializable {
        final int size;

        Shape(int size) {
            this.size = size;
        }
    }

    /** Its field hides its parent's. */
    @SuppressWarnings("HidingField")
    static final class Square extends Shape {
        final long size;

        Square(int size) {
            super(size);
            this.size = -size;
        }
    }

    /** A field of each primitive type, and fields that now and then hold a subclass or null. */
    static final class Bean implements Serializable {
        final boolean flag;
        final byte tiny;
        final short small;
        final char letter;
        final float ratio;
        final double score;
        final Number boxed;
        final Shape shape;
        final List<String> tags;

        Bean(int number) {
            flag = number % 2 == 0;
            tiny = (byte) number;
            small = (short) -number;
            letter = (char) (number * 31);
            ratio = number % 5 == 0 ? Float.NaN : number / 4f;
            score = number % 3 == 0 ? -0.0 : number / 8.0;
            boxed = number % 11 == 10 ? (Number) (long) number : (Number) number;
            shape = number % 13 == 12 ? new Square(number) : new Shape(number);
            tags = number % 17 == 16 ? null : new ArrayList<>(List.of("tag"));
        }
    }

    static final class Box implements Serializable {
        final Object content;

        Box(Object content) {
            this.content = content;
        }
    }

    /** Its line is an inner object that uses it. */
    static final class Order implements Serializable {
        final int id;
        final Line line = new Line();

        Order(int id) {
            this.id = id;
        }

        final class Line implements Serializable {
            @Override
            public String toString() {
                return "of order " + id + (line == this ? "" : ", a copy");
            }
        }
    }

    static final class Node implements Serializable {
        final int id;
        final List<Node> children = new ArrayList<>();
        Node parent;

        Node(int id) {
            this.id = id;
        }

        /** Every fifth tree has a cycle, and every third holds one child twice. */
        static Node tree(int number) {
            Node root = new Node(number);
            Node child = new Node(-number);
            root.children.add(child);
            root.children.add(number % 3 == 2 ? child : new Node(0));
            child.parent = number % 5 == 4 ? root : null;
            return root;
        }
    }

    static Object[] sharedArray(int number) {
        int[] shared = {number};
        return new Object[] {shared, number % 4 == 3 ? shared : shared.clone()};
    }

    static Map<String, Object> mapThatHoldsItself(int number) {
        Map<String, Object> map = new HashMap<>();
        map.put("number", number);
        map.put("self", map);
        return map;
    }
}
