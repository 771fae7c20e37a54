package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.input.Seeded;
import java.io.Serializable;
import java.util.List;

/** A user's own class, with fields of the usual kinds. */
final class Order implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final List<String> COUNTRIES = List.of("BR", "CN", "DE", "EG", "FR", "IN", "JP", "NG", "PE", "US");

    enum Status {
        OPEN,
        PAID,
        SENT
    }

    private static final List<Status> STATUSES = List.of(Status.values());

    final long id;
    final int quantity;
    final double price;
    final String country;
    final String product;
    final Status status;

    Order(long bits) {
        id = bits;
        quantity = 1 + (int) (bits & 15);
        price = (double) (bits >>> 4 & 4095) / 4;
        country = COUNTRIES.get((int) Seeded.below(bits << 16, COUNTRIES.size()));
        product = "product-" + (bits >>> 16 & 0xFFFF);
        status = STATUSES.get((int) Seeded.below(bits << 8, STATUSES.size()));
    }

    long checksum() {
        return Seeded.mix(
                id + quantity + (long) (4 * price),
                country.hashCode() ^ product.hashCode() ^ status.name().hashCode());
    }
}
