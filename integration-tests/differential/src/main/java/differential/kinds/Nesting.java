package differential.kinds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import scala.Tuple2;

/** Where in a record the values of a {@link Kind} lie. */
public enum Nesting {
    ALONE(1, true),
    IN_A_TUPLE(1, true),
    IN_A_FIELD(1, false),
    IN_AN_ARRAY(2, false),
    IN_A_MAP(1, true),
    /** Only for keys. */
    IN_A_SET(1, true),
    BEHIND_WRITE_OBJECT(1, false),
    TWICE_IN_A_LIST(2, true),
    TWELVE_DEEP(12, true),
    IN_A_LIST_OF_300(300, true),
    IN_A_LIST_OF_5000(5000, true),
    BESIDE_100_KB(1000, true),
    BESIDE_9_MB(50_000, true);

    private final int weight;
    private final boolean keepsEquality;

    Nesting(int weight, boolean keepsEquality) {
        this.weight = weight;
        this.keepsEquality = keepsEquality;
    }

    /** About how many records of one value cost as much as one of these. */
    public int weight() {
        return weight;
    }

    /** Whether records are equal if their values are. */
    public boolean keepsEquality() {
        return keepsEquality;
    }

    public Object of(int number, IntFunction<Object> values) {
        Object value = values.apply(number);
        return switch (this) {
            case ALONE -> value;
            case IN_A_TUPLE -> new Tuple2<>("first", value);
            case IN_A_FIELD -> new PlainClasses.Box(value);
            case IN_AN_ARRAY -> new Object[] {value, values.apply(number + 1)};
            case IN_A_MAP -> {
                Map<String, Object> map = new HashMap<>();
                map.put("value", value);
                yield map;
            }
            case IN_A_SET -> new HashSet<>(Arrays.asList(value));
            case BEHIND_WRITE_OBJECT -> new SerialForms.Envelope(value);
            case TWICE_IN_A_LIST -> new ArrayList<>(Arrays.asList(value, value));
            case TWELVE_DEEP -> {
                for (int depth = 0; depth < weight; depth += 2) {
                    value = new Tuple2<>(depth, new ArrayList<>(Arrays.asList(value)));
                }
                yield value;
            }
            case IN_A_LIST_OF_300, IN_A_LIST_OF_5000 -> {
                List<Object> list = new ArrayList<>();
                for (int i = 0; i < weight; i++) {
                    list.add(values.apply(number + i));
                }
                yield list;
            }
            case BESIDE_100_KB -> new Tuple2<>("x".repeat(100_000), value);
            case BESIDE_9_MB -> new Tuple2<>("x".repeat(9_000_000), value);
        };
    }
}
