package dev.quickmatch.it;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** A method or constructor that a class file calls. The owner is the static type of the receiver. */
record MethodReference(String owner, String name, String descriptor) {
    // The tags of the constant pool, from section 4.4 of the JVM specification.
    private static final int UTF8 = 1;
    private static final int LONG = 5;
    private static final int DOUBLE = 6;
    private static final int CLASS = 7;
    private static final int STRING = 8;
    private static final int METHOD = 10;
    private static final int INTERFACE_METHOD = 11;
    private static final int METHOD_HANDLE = 15;
    private static final int METHOD_TYPE = 16;

    /** An entry of the pool: a text, or up to two indexes of other entries. */
    private record Constant(int tag, String text, int first, int second) {}

    static List<MethodReference> readAll(InputStream classFile) throws IOException {
        Constant[] pool = readPool(new DataInputStream(classFile));
        List<MethodReference> references = new ArrayList<>();
        for (Constant constant : pool) {
            if (constant != null && (constant.tag == METHOD || constant.tag == INTERFACE_METHOD)) {
                String owner = pool[pool[constant.first].first].text.replace('/', '.');
                Constant nameAndType = pool[constant.second];
                references.add(new MethodReference(owner, pool[nameAndType.first].text, pool[nameAndType.second].text));
            }
        }
        return references;
    }

    private static Constant[] readPool(DataInputStream in) throws IOException {
        in.skipNBytes(8); // The magic number and the version.
        Constant[] pool = new Constant[in.readUnsignedShort()];
        for (int i = 1; i < pool.length; i++) {
            int tag = in.readUnsignedByte();
            switch (tag) {
                case UTF8 -> pool[i] = new Constant(tag, in.readUTF(), 0, 0);
                case CLASS, STRING, METHOD_TYPE -> pool[i] = new Constant(tag, "", in.readUnsignedShort(), 0);
                case METHOD_HANDLE -> in.skipNBytes(3);
                case LONG, DOUBLE -> {
                    in.skipNBytes(8);
                    i++; // These take two entries.
                }
                default -> pool[i] = new Constant(tag, "", in.readUnsignedShort(), in.readUnsignedShort());
            }
        }
        return pool;
    }
}
