package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.input.Seeded;
import java.io.Serializable;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Cuts each visitor's clicks into sessions. A click is a bean with a timestamp, an enum and a field that may be null. */
final class Sessions extends Grouping<Sessions.Click> {
    private static final long serialVersionUID = 1L;
    private static final long GAP_MILLIS = 30 * 60_000;

    enum Kind {
        VIEW,
        SEARCH,
        BUY
    }

    static final class Click implements Serializable {
        private static final long serialVersionUID = 1L;

        final Timestamp time;
        final Kind kind;
        final String path;
        final @Nullable String campaign;

        Click(long bits) {
            time = new Timestamp(1_700_000_000_000L + (bits & 0x3FFFFFF));
            kind = (bits & 15) == 0 ? Kind.BUY : (bits & 3) == 0 ? Kind.SEARCH : Kind.VIEW;
            path = "/catalogue/item/" + (bits >> 8 & 0xFFFF);
            campaign = (bits & 48) == 0 ? "spring-" + (bits & 7) : null;
        }
    }

    Sessions() {
        super(35, 2_000_000);
    }

    @Override
    Tuple2<String, Click> pair(long bits, int pairs) {
        return new Tuple2<>("visitor." + Seeded.below(bits, 1 + pairs / 10) + "@mail.example.com", new Click(bits));
    }

    @Override
    long checksum(Iterable<Click> group) {
        List<Click> clicks = new ArrayList<>();
        group.forEach(clicks::add);
        clicks.sort(Comparator.comparing(click -> click.time));
        long sum = 0;
        long last = 0;
        for (Click click : clicks) {
            sum += click.time.getTime() - last > GAP_MILLIS ? 1L << 32 : 0;
            sum += click.kind == Kind.BUY && click.campaign != null ? click.path.length() : 0;
            last = click.time.getTime();
        }
        return sum;
    }
}
