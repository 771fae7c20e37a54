package differential.cases;

import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/** Broadcast values. */
final class BroadcastCases extends Cases {

    BroadcastCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check("broadcast", () -> {
            Broadcast<Map<Integer, String>> names = sc().broadcast(Map.of(1, "one"));
            return all(
                    names.value(),
                    numbers(2, 2).map(n -> names.value().get(n)).collect(),
                    names.toString().equals("Broadcast(" + names.id() + ")"));
        });
        check("broadcast null", () -> {
            Broadcast<String> nothing = sc().broadcast(null);
            return numbers(1, 1).map(n -> nothing.value()).collect();
        });
        attempt("broadcast unserialisable", () -> sc().broadcast(new Object()));
        attempt("broadcast an RDD", () -> sc().broadcast(numbers(1, 1).rdd()));
        check(
                "broadcast in a record",
                () -> rdd(1, sc().broadcast("inside")).map(Broadcast::value).collect());
        check("broadcast after unpersist", () -> {
            Broadcast<Integer> ten = sc().broadcast(10);
            JavaRDD<Integer> sums = numbers(2, 2).map(n -> n + ten.value());
            sums.count();
            ten.unpersist();
            ten.unpersist(true);
            return sums.collect();
        });
        check("broadcast destroyed, read", () -> destroyed().value());
        attempt("broadcast destroyed, destroyed again", () -> destroyed().destroy(true));
        attempt("broadcast destroyed, unpersisted", () -> destroyed().unpersist());
        check("broadcast destroyed, in a function", () -> {
            Broadcast<Integer> gone = destroyed();
            return numbers(1, 1).map(n -> gone.value()).collect();
        });
    }

    private Broadcast<Integer> destroyed() {
        Broadcast<Integer> broadcast = sc().broadcast(1);
        broadcast.destroy();
        return broadcast;
    }
}
