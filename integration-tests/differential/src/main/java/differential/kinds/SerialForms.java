package differential.kinds;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.Externalizable;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectInput;
import java.io.ObjectInputStream;
import java.io.ObjectOutput;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamField;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** Classes that say how they are serialised. Java serialisation and Kryo heed different parts of that. */
@SuppressWarnings("serial") // Both ends run the same class files.
final class SerialForms {
    private SerialForms() {}

    /** Java serialisation leaves the transient fields empty, and Kryo as the constructor does. */
    static final class Transients implements Serializable {
        int id;
        transient String state = "new";
        transient int uses = -1;

        Transients fill(int number) {
            id = number;
            state = "used";
            uses = number;
            return this;
        }
    }

    /** It remembers its hash, as strings do. */
    static final class CachedHash implements Serializable {
        final String name;
        private transient int hash;

        CachedHash(int number) {
            name = "cached" + number;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof CachedHash that && name.equals(that.name);
        }

        @Override
        public int hashCode() {
            if (hash == 0) {
                hash = name.hashCode();
            }
            return hash;
        }

        @Override
        public String toString() {
            return name + hashCode();
        }
    }

    static final class Rebuilt implements Serializable {
        final int number;
        transient List<String> words = new ArrayList<>();
        transient int square;

        Rebuilt(int number) {
            this.number = number;
            words.add("word" + number);
            square = number * number;
        }

        private void writeObject(ObjectOutputStream out) throws IOException {
            out.defaultWriteObject();
            out.writeUTF(words.get(0));
        }

        private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
            in.defaultReadObject();
            words = new ArrayList<>(List.of(in.readUTF()));
            square = number * number;
        }
    }

    /** Its instances are compared by identity. */
    static final class Interned implements Serializable {
        private static final List<Interned> ALL = List.of(new Interned(0), new Interned(1), new Interned(2));

        final int index;

        private Interned(int index) {
            this.index = index;
        }

        static Interned of(int number) {
            return ALL.get(number % ALL.size());
        }

        private Object readResolve() {
            return of(index);
        }

        @Override
        public String toString() {
            return index + (this == of(index) ? "" : ", a copy");
        }
    }

    /** Java serialisation takes it only by its proxy. Kryo takes its fields. */
    static final class Proxied implements Serializable {
        final int low;
        final int high;

        Proxied(int low) {
            this.low = low;
            this.high = low + 5;
        }

        private Object writeReplace() {
            return new Proxy(low);
        }

        private void readObject(ObjectInputStream in) throws IOException {
            throw new NotSerializableException("Only by the proxy");
        }

        private record Proxy(int low) implements Serializable {
            private Object readResolve() {
                return new Proxied(low);
            }
        }
    }

    /** Its external form omits the comment, which Kryo keeps. */
    public static final class External implements Externalizable {
        int id;
        String comment;

        public External() {}

        External fill(int number) {
            id = number;
            comment = "comment" + number;
            return this;
        }

        @Override
        public void writeExternal(ObjectOutput out) throws IOException {
            out.writeInt(id);
        }

        @Override
        public void readExternal(ObjectInput in) throws IOException {
            id = in.readInt();
        }
    }

    /** Its list of persistent fields omits one, which Kryo keeps. */
    static final class ListedFields implements Serializable {
        @SuppressWarnings("UnusedVariable") // Java serialisation reads it.
        private static final ObjectStreamField[] serialPersistentFields = {new ObjectStreamField("kept", int.class)};

        final int kept;
        final int unlisted;

        ListedFields(int number) {
            kept = number;
            unlisted = number + 1;
        }
    }

    /** It forbids Java serialisation, to be sure that Kryo is in use. */
    static final class NotForJava implements Serializable {
        final int id;

        NotForJava(int id) {
            this.id = id;
        }

        private void writeObject(ObjectOutputStream out) throws IOException {
            throw new NotSerializableException("Use Kryo");
        }
    }

    /** Its form for Kryo omits the comment, which Java serialisation keeps. */
    static final class ForKryo implements KryoSerializable, Serializable {
        int id;
        String comment;

        ForKryo fill(int number) {
            id = number;
            comment = "comment" + number;
            return this;
        }

        @Override
        public void write(Kryo kryo, Output out) {
            out.writeInt(id);
        }

        @Override
        public void read(Kryo kryo, Input in) {
            id = in.readInt();
        }
    }

    static class Entity {
        int version = -1;
    }

    /** Java serialisation makes its parent anew. Kryo keeps the parent's fields. */
    static final class Customer extends Entity implements Serializable {
        final String name;

        Customer(int number) {
            version = number;
            name = "customer" + number;
        }
    }

    /** It sends whatever holds it the way of Java serialisation. */
    static final class Envelope implements Serializable {
        final Object content;

        Envelope(Object content) {
            this.content = content;
        }

        private void writeObject(ObjectOutputStream out) throws IOException {
            out.defaultWriteObject();
        }
    }
}
