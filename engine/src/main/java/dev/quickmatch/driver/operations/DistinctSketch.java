package dev.quickmatch.driver.operations;

import dev.quickmatch.codec.key.KeyEquality;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import scala.Product;

/**
 * Estimates how many distinct records it has seen, as HyperLogLog does, with Ertl's estimator. It holds the hashes
 * themselves while they take less room than the registers, so small counts are exact.
 */
final class DistinctSketch implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final double FINEST_DEVIATION = 0.000017;
    private static final int MAX_BITS = 30;
    private static final int MIN_EXACT = 64;

    private final int bits;
    private long[] hashes = new long[2];
    private int hashCount;
    private byte @Nullable [] registers;

    DistinctSketch(int bits) {
        this.bits = bits;
    }

    /** The size of a sketch whose estimates have this relative standard deviation. */
    static int bitsFor(double deviation) {
        if (!(deviation > FINEST_DEVIATION)) {
            throw new IllegalArgumentException(
                    "The relative deviation must be greater than 0.000017, but is " + deviation);
        }
        return (int) Math.max(4, Math.min(MAX_BITS, Math.ceil(2 * Math.log(1.04 / deviation) / Math.log(2))));
    }

    DistinctSketch add(@Nullable Object record) {
        addHash(hash(record));
        return this;
    }

    DistinctSketch merge(DistinctSketch other) {
        if (other.registers == null) {
            Arrays.stream(other.hashes, 0, other.hashCount).forEach(this::addHash);
        } else {
            byte[] own = toRegisters();
            for (int i = 0; i < own.length; i++) {
                own[i] = (byte) Math.max(own[i], other.registers[i]);
            }
        }
        return this;
    }

    long estimate() {
        if (registers == null) {
            dedupe();
            return hashCount;
        }
        int[] ofRank = new int[Long.SIZE + 2];
        for (byte rank : registers) {
            ofRank[rank]++;
        }
        double count = registers.length;
        double sum = 0;
        for (int rank = ofRank.length - 1; rank >= 1; rank--) {
            sum = (sum + ofRank[rank]) / 2;
        }
        return Math.round(count * count / (2 * Math.log(2) * (sum + count * emptyWeight(ofRank[0] / count))));
    }

    /** The series x + x^2 + 2 x^4 + 4 x^8 + ..., which stands for the registers that nothing has hit. */
    private static double emptyWeight(double share) {
        double sum = share;
        double power = share;
        for (double factor = 1; power > 0 && factor < Long.MAX_VALUE; factor *= 2) {
            power *= power;
            sum += power * factor;
        }
        return sum;
    }

    private void addHash(long hash) {
        if (registers == null && hashCount == hashes.length) {
            dedupe();
            if (hashCount > Math.max(MIN_EXACT, (1 << bits) / (2 * Long.BYTES))) {
                toRegisters();
            } else if (hashCount > hashes.length / 2) {
                hashes = Arrays.copyOf(hashes, 2 * hashes.length);
            }
        }
        if (registers == null) {
            hashes[hashCount++] = hash;
        } else {
            int index = (int) (hash >>> (Long.SIZE - bits));
            registers[index] = (byte) Math.max(registers[index], 1 + Long.numberOfLeadingZeros(hash << bits));
        }
    }

    private byte[] toRegisters() {
        if (registers == null) {
            registers = new byte[1 << bits];
            Arrays.stream(hashes, 0, hashCount).forEach(this::addHash);
            hashes = new long[0];
            hashCount = 0;
        }
        return registers;
    }

    private void dedupe() {
        Arrays.sort(hashes, 0, hashCount);
        int kept = 0;
        for (int i = 0; i < hashCount; i++) {
            if (kept == 0 || hashes[i] != hashes[kept - 1]) {
                hashes[kept++] = hashes[i];
            }
        }
        hashCount = kept;
    }

    /** The 32 bits of {@code hashCode} collide too often, so the common kinds of record are hashed by their parts. */
    private static long hash(@Nullable Object record) {
        long hash = 0;
        if (record instanceof String text) {
            for (int i = 0; i < text.length(); i++) {
                hash = (hash + text.charAt(i) + 1) * 0x9E3779B97F4A7C15L;
                hash ^= hash >>> 32;
            }
        } else if (record instanceof Long number) {
            hash = mix(number) + 1;
        } else if (record instanceof Double number) {
            hash = mix(Double.doubleToLongBits(number)) + 2;
        } else if (record instanceof List<?> list) {
            for (Object item : list) {
                hash = mix(hash) + hash(item);
            }
        } else if (record instanceof Product tuple
                && record.getClass().getName().startsWith("scala.Tuple")) {
            for (int i = 0; i < tuple.productArity(); i++) {
                hash = mix(hash + 3) + hash(tuple.productElement(i));
            }
        } else if (record != null) {
            hash = mix(KeyEquality.hash(record)) + 4;
        } else {
            hash = 5;
        }
        return mix(hash);
    }

    private static long mix(long value) {
        long mixed = value + 0x9E3779B97F4A7C15L;
        mixed = (mixed ^ (mixed >>> 30)) * 0xBF58476D1CE4E5B9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
        return mixed ^ (mixed >>> 31);
    }
}
