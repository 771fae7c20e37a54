package differential.cases;

import static differential.Layout.exact;
import static differential.Layout.shape;

import java.util.List;
import java.util.Map;
import scala.Tuple2;

/** Records through a child process. */
final class PipeCases extends Cases {

    PipeCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check("pipe", () -> exact(numbers(3, 2).pipe("cat")));
        check(
                "pipe splits at spaces and knows no quotes",
                () -> numbers(1, 1).pipe("echo  'a  b'\tc").collect());
        check(
                "pipe starts a process for an empty partition",
                () -> exact(numbers(1, 2).pipe(List.of("wc", "-l"))));
        check(
                "pipe writes toString",
                () -> this.<Object>rdd(1, null, new Tuple2<>(1, "a"), "two\nlines")
                        .pipe("cat")
                        .collect());
        check(
                "pipe environment",
                () -> numbers(1, 1)
                        .pipe(List.of("sh", "-c", "echo $WORD"), Map.of("WORD", "a b"))
                        .collect());
        check(
                "pipe separate folder",
                () -> numbers(2, 1).pipe(List.of("cat"), Map.of(), true, 16).collect());
        check(
                "pipe encoding",
                () -> rdd(1, "\u00e9")
                        .pipe(List.of("wc", "-c"), Map.of(), false, 16, "ISO-8859-1")
                        .collect());
        check(
                "pipe decoding",
                () -> rdd(1, "\u00e9")
                        .pipe(List.of("cat"), Map.of(), false, 16, "UTF-8")
                        .collect());
        check(
                "pipe unknown encoding",
                () -> numbers(1, 1)
                        .pipe(List.of("cat"), Map.of(), false, 16, "absent")
                        .collect());
        check("pipe much data", () -> numbers(50_000, 1).pipe("cat").count());
        check(
                "pipe last line without an end",
                () -> blank().pipe(List.of("printf", "a\\r\\nb")).collect());
        check(
                "pipe exit code",
                () -> blank().pipe(List.of("sh", "-c", "exit 3")).collect());
        check("pipe absent command", () -> numbers(1, 1).pipe("/absent/command").collect());
        check("pipe no command", () -> numbers(1, 1).pipe(List.of()).collect());
        check(
                "pipe input throws",
                () -> numbers(1, 1).map(n -> fail()).pipe("cat").collect());
        check("pipe drops the partitioner", () -> shape(left().groupByKey().pipe("cat")));
    }
}
