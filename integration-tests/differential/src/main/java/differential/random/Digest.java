package differential.random;

import differential.Canonical;
import differential.kinds.Description;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaRDD;

/** Any number of texts, in any order: their count, a hash of them all, and examples that differ in more than digits. */
final class Digest implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int MAX_EXAMPLES = 4;
    private static final int MAX_EXAMPLE_CHARS = 200;

    private final TreeMap<Integer, String> examples = new TreeMap<>();
    private long count;
    private long hash;

    /** Describes the records in their tasks, so that they do not travel. */
    static Canonical ofRecords(JavaRDD<?> records) {
        return ofTexts(records.map(record -> Description.of(record)));
    }

    static Canonical ofRecords(Iterable<?> records) {
        Digest digest = new Digest();
        records.forEach(record -> digest.add(Description.of(record)));
        return digest.show();
    }

    static Canonical ofTexts(JavaRDD<String> texts) {
        Digest all = new Digest();
        for (Digest part : texts.mapPartitions(Digest::ofPartition).collect()) {
            all.count += part.count;
            all.hash += part.hash;
            part.examples.forEach(all::addExample);
        }
        return all.show();
    }

    private static Iterator<Digest> ofPartition(Iterator<String> texts) {
        Digest digest = new Digest();
        texts.forEachRemaining(digest::add);
        return List.of(digest).iterator();
    }

    private void add(String text) {
        count++;
        // Without mixing, two records could swap a field unnoticed.
        long mixed = text.hashCode() * 0x9E3779B97F4A7C15L;
        hash += mixed ^ (mixed >>> 29);
        int form = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            form = c >= '0' && c <= '9' ? form : 31 * form + c;
        }
        addExample(form, text.substring(0, Math.min(text.length(), MAX_EXAMPLE_CHARS)));
    }

    private void addExample(int form, String text) {
        examples.merge(form, text, (a, b) -> a.compareTo(b) <= 0 ? a : b);
        if (examples.size() > MAX_EXAMPLES) {
            examples.pollLastEntry();
        }
    }

    private Canonical show() {
        return new Canonical(count + " of hash " + Long.toHexString(hash) + " like " + Canonical.of(examples.values()));
    }
}
