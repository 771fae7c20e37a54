package differential.cases;

import static differential.Layout.placed;

import org.apache.spark.api.java.Optional;

/** Spark's own {@code Optional}. */
final class OptionalCases extends Cases {

    OptionalCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check(
                "Optional.empty",
                () -> all(Optional.empty(), Optional.absent(), Optional.empty().isPresent()));
        check(
                "Optional.of",
                () -> all(
                        Optional.of(1),
                        Optional.of(1).isPresent(),
                        Optional.of(1).get()));
        check("Optional.of null", () -> Optional.of(null));
        check("Optional.ofNullable", () -> all(Optional.ofNullable(1), Optional.ofNullable(null)));
        check("Optional.fromNullable", () -> all(Optional.fromNullable(1), Optional.fromNullable(null)));
        check("Optional.get absent", () -> Optional.empty().get());
        check(
                "Optional.orElse",
                () -> all(
                        Optional.of(1).orElse(2),
                        Optional.empty().orElse(2),
                        Optional.empty().orElse(null)));
        check(
                "Optional.or",
                () -> all(
                        Optional.of(1).or(2),
                        Optional.empty().or(2),
                        Optional.empty().or(null)));
        check(
                "Optional.orNull",
                () -> all(Optional.of(1).orNull(), Optional.empty().orNull()));
        check(
                "Optional.equals",
                () -> all(
                        Optional.of(1).equals(Optional.of(1)),
                        Optional.of(1).equals(Optional.of(2)),
                        Optional.of(1).equals(Optional.empty()),
                        Optional.empty().equals(Optional.absent())));
        check(
                "Optional.hashCode",
                () -> all(Optional.of("a").hashCode(), Optional.empty().hashCode()));
        check(
                "Optional.toString",
                () -> all(Optional.of("a").toString(), Optional.empty().toString()));
        check(
                "Optional as key",
                () -> placed(rdd(2, Optional.of(1), Optional.<Integer>empty(), Optional.of(1))
                        .distinct()));
    }
}
