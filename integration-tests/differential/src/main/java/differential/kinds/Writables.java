package differential.kinds;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.MapWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.Writable;
import org.apache.hadoop.io.WritableComparable;

/** A program's own Writables, and its subclasses of Hadoop's. */
final class Writables {
    private Writables() {}

    /** A composite key, as for a secondary sort. It writes all that it has. */
    static class Visit implements WritableComparable<Visit> {
        final Text page = new Text();
        int day;

        Visit fill(int number) {
            page.set("page" + number / 7);
            day = number % 7;
            return this;
        }

        @Override
        public void write(DataOutput out) throws IOException {
            page.write(out);
            out.writeInt(day);
        }

        @Override
        public void readFields(DataInput in) throws IOException {
            page.readFields(in);
            day = in.readInt();
        }

        @Override
        public int compareTo(Visit other) {
            int byPage = page.compareTo(other.page);
            return byPage != 0 ? byPage : Integer.compare(other.day, day);
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Visit that && compareTo(that) == 0;
        }

        @Override
        public int hashCode() {
            return page.hashCode();
        }
    }

    /** Its {@code write} omits the unit. */
    static class Amount implements Writable {
        int amount;
        String unit;

        Amount fill(int number) {
            amount = number / 2;
            unit = number % 2 == 0 ? "kg" : "lb";
            return this;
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
        public boolean equals(Object other) {
            return other instanceof Amount that
                    && amount == that.amount
                    && String.valueOf(unit).equals(that.unit);
        }

        @Override
        public int hashCode() {
            return amount;
        }
    }

    /** Java serialisation loses the amount, since the parent is not serialisable. Kryo loses only the source. */
    static final class NotedAmount extends Amount implements Serializable {
        private static final long serialVersionUID = 1;

        String note = "";
        transient String source;

        @Override
        NotedAmount fill(int number) {
            super.fill(number);
            note = "note" + number;
            source = "scales";
            return this;
        }
    }

    /** A Writable only because a format demands it, as the rows of databases are. */
    static final class Unwritable implements Writable, Serializable {
        private static final long serialVersionUID = 1;

        String name;

        Unwritable fill(int number) {
            name = "row" + number;
            return this;
        }

        @Override
        public void write(DataOutput out) {
            throw new UnsupportedOperationException("Only for reading");
        }

        @Override
        public void readFields(DataInput in) {}
    }

    /** The usual way to make a Writable serialisable. */
    static final class SerializableVisit extends Visit implements Serializable {
        private static final long serialVersionUID = 1;

        @Override
        Visit fill(int number) {
            return super.fill(-1 - number);
        }

        private void writeObject(ObjectOutputStream out) throws IOException {
            write(out);
        }

        private void readObject(ObjectInputStream in) throws IOException {
            readFields(in);
        }
    }

    /** It inherits a {@code write} that knows nothing of the language. */
    static final class TranslatedText extends Text {
        String language;

        TranslatedText fill(int number) {
            set("translated " + number / 2);
            language = number % 2 == 0 ? "de" : "fr";
            return this;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof TranslatedText that && super.equals(that) && language.equals(that.language);
        }

        @Override
        public int hashCode() {
            return super.hashCode();
        }
    }

    static final class DescendingLong extends LongWritable {
        DescendingLong fill(int number) {
            set(-1L - number);
            return this;
        }

        @Override
        public int compareTo(LongWritable other) {
            return Long.compare(other.get(), get());
        }
    }

    static MapWritable map(int number) {
        MapWritable map = new MapWritable();
        map.put(new Text("count"), new IntWritable(number));
        map.put(new Text("amount"), new Amount().fill(number));
        return map;
    }
}
