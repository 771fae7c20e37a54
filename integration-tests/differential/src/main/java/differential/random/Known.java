package differential.random;

import differential.Canonical;
import differential.Layout;
import org.apache.spark.api.java.JavaRDDLike;

/** How much of an RDD's layout is the same on every right engine, from least to most. */
enum Known {
    /** Which records there are. Such an RDD has no partitioner. */
    CONTENTS,
    /** Also the partition of each record. */
    PLACEMENT,
    /** Also the order within each partition. */
    ORDER;

    Known atMost(Known other) {
        return compareTo(other) <= 0 ? this : other;
    }

    Canonical view(JavaRDDLike<?, ?> rdd) {
        return switch (this) {
            case CONTENTS -> Layout.contents(rdd);
            case PLACEMENT -> Layout.placed(rdd);
            case ORDER -> Layout.exact(rdd);
        };
    }
}
