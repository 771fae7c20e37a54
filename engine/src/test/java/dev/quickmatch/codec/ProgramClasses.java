package dev.quickmatch.codec;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.AbstractList;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.hadoop.io.Writable;

/** Classes of a program, none of them serialisable. Fixtures hold them, so they keep their names and fields. */
final class ProgramClasses {
    private ProgramClasses() {}

    /** It writes its amount, and not its unit. */
    static class Weight implements Writable {
        int amount;
        String unit = "none";

        static Weight of(int amount, String unit) {
            Weight weight = new Weight();
            weight.amount = amount;
            weight.unit = unit;
            return weight;
        }

        @Override
        public void write(DataOutput out) throws IOException {
            out.writeInt(amount);
        }

        @Override
        public void readFields(DataInput in) throws IOException {
            amount = in.readInt();
        }

        @Override
        public String toString() {
            return amount + " " + unit;
        }
    }

    /** Neither its fields nor its bytes are all of it. */
    static final class Tally implements Writable {
        transient int written;
        String unwritten = "none";

        static Tally of(int written, String unwritten) {
            Tally tally = new Tally();
            tally.written = written;
            tally.unwritten = unwritten;
            return tally;
        }

        @Override
        public void write(DataOutput out) throws IOException {
            out.writeInt(written);
        }

        @Override
        public void readFields(DataInput in) throws IOException {
            written = in.readInt();
        }

        @Override
        public String toString() {
            return written + " " + unwritten;
        }
    }

    static class Headers extends AbstractMap<String, String> {
        private final Map<String, String> entries = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

        @Override
        public String put(String name, String value) {
            return entries.put(name, value);
        }

        @Override
        public String get(Object name) {
            return entries.get(name);
        }

        @Override
        public Set<Entry<String, String>> entrySet() {
            return entries.entrySet();
        }
    }

    /** Its elements are transient. */
    static final class Labelled extends AbstractList<Integer> {
        private final transient List<Integer> items = new ArrayList<>();
        private int size;
        String label;

        static Labelled of(String label, Integer... items) {
            Labelled list = new Labelled();
            list.label = label;
            list.addAll(List.of(items));
            return list;
        }

        @Override
        public void add(int index, Integer item) {
            items.add(index, item);
            size++;
        }

        @Override
        public Integer get(int index) {
            return items.get(index);
        }

        @Override
        public int size() {
            return size;
        }

        @Override
        public String toString() {
            return label + super.toString();
        }
    }
}
