package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.input.Seeded;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import scala.Tuple2;

/** Groups rows that are maps, as a JSON parser gives them: values of several classes, and a list inside. */
final class Rows extends Grouping<Map<String, Object>> {
    private static final long serialVersionUID = 1L;

    Rows() {
        super(34, 800_000);
    }

    @Override
    Tuple2<String, Map<String, Object>> pair(long bits, int pairs) {
        String account = "account-" + Seeded.below(bits, 1 + pairs / 16);
        Map<String, Object> row = new HashMap<>();
        row.put("id", bits);
        row.put("account", account);
        row.put("quantity", (int) (bits & 15));
        row.put("price", (double) (bits >> 4 & 1023) / 4);
        row.put("gift", (bits & 1) == 0);
        if ((bits & 6) == 0) {
            row.put("note", "leave at door " + (bits & 255));
        }
        List<String> tags = new ArrayList<>();
        for (int i = 0; i < (bits >> 16 & 3); i++) {
            tags.add("tag" + (bits >> (20 + 4 * i) & 15));
        }
        row.put("tags", tags);
        return new Tuple2<>(account, row);
    }

    @Override
    long checksum(Iterable<Map<String, Object>> rows) {
        long sum = 0;
        for (Map<String, Object> row : rows) {
            sum += Seeded.mix(Objects.hash(row.get("id"), row.get("price"), row.get("tags"), row.get("note")));
        }
        return sum;
    }
}
