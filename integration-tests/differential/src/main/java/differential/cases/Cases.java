package differential.cases;

import static java.nio.charset.StandardCharsets.UTF_8;

import differential.Canonical;
import differential.Outcome;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaDoubleRDD;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.VoidFunction;
import scala.Tuple2;

/** A group of cases, and the small inputs that they share. */
abstract class Cases {
    interface Step {
        void run() throws Exception;
    }

    interface Order<T> extends Comparator<T>, Serializable {}

    final Session session;

    Cases(Session session) {
        this.session = session;
    }

    abstract void run();

    final void check(String name, Callable<?> body) {
        System.out.println(name + " = " + Outcome.isolated(name, body));
    }

    /** A case that shows only whether the step throws. */
    final void attempt(String name, Step step) {
        check(name, () -> outcomeOf(step));
    }

    static Canonical outcomeOf(Step step) {
        return Outcome.of(() -> {
            step.run();
            return new Canonical("accepted");
        });
    }

    final JavaSparkContext sc() {
        return session.context();
    }

    /** The numbers from 1 to {@code count}. */
    final JavaRDD<Integer> numbers(int count, int slices) {
        return sc().parallelize(IntStream.rangeClosed(1, count).boxed().toList(), slices);
    }

    @SafeVarargs
    final <T> JavaRDD<T> rdd(int slices, T... records) {
        return sc().parallelize(Arrays.asList(records), slices);
    }

    /** Two partitions without records. */
    final JavaRDD<Integer> blank() {
        return numbers(0, 2);
    }

    /** No partitions. */
    final JavaRDD<Integer> none() {
        return sc().emptyRDD();
    }

    final JavaDoubleRDD doubles(int slices, Double... values) {
        return sc().parallelizeDoubles(Arrays.asList(values), slices);
    }

    /** Reads pairs such as {@code "a1 b2"}, in which {@code _} is null. */
    final JavaPairRDD<String, Integer> pairs(int slices, String text) {
        List<Tuple2<String, Integer>> pairs = new ArrayList<>();
        for (String pair : text.isEmpty() ? new String[0] : text.split(" ", -1)) {
            String key = pair.startsWith("_") ? null : pair.substring(0, 1);
            pairs.add(new Tuple2<>(key, pair.endsWith("_") ? null : Integer.valueOf(pair.substring(1))));
        }
        return sc().parallelizePairs(pairs, slices);
    }

    final JavaPairRDD<String, Integer> left() {
        return pairs(3, "a1 b2 a3 c4 b5 a6");
    }

    final JavaPairRDD<String, Integer> right() {
        return pairs(2, "a7 d8 c9 c4");
    }

    final JavaPairRDD<String, Integer> noPairs() {
        return JavaPairRDD.fromJavaRDD(sc().emptyRDD());
    }

    /** A new folder, with files given as a name and a content in turn. */
    final String folder(String... namesAndContents) throws IOException {
        Path folder = Files.createDirectories(Path.of(session.newPath()));
        for (int i = 0; i < namesAndContents.length; i += 2) {
            Path file = folder.resolve(namesAndContents[i]);
            Files.createDirectories(file.getParent());
            Files.writeString(file, namesAndContents[i + 1]);
        }
        return folder.toString();
    }

    /** Gives a new path to a save, and returns it. */
    final String saved(VoidFunction<String> save) throws Exception {
        String path = session.newPath();
        save.call(path);
        return path;
    }

    /** The names in a folder, without checksum files. */
    static List<String> names(String folder) throws IOException {
        try (Stream<Path> files = Files.list(Path.of(folder))) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> !name.endsWith(".crc"))
                    .sorted()
                    .toList();
        }
    }

    static Map<String, String> texts(String folder) throws IOException {
        Map<String, String> texts = new TreeMap<>();
        for (String name : names(folder)) {
            texts.put(name, new String(Files.readAllBytes(Path.of(folder, name)), UTF_8));
        }
        return texts;
    }

    static List<Object> all(Object... values) {
        return Arrays.asList(values);
    }

    static Integer fail() {
        throw new ArithmeticException("as planned");
    }

    /** Waits for what an engine does in the background. Returns false if that does not happen. */
    static boolean eventually(Callable<Boolean> condition) throws Exception {
        for (int attempt = 0; attempt < 6000; attempt++) {
            if (condition.call()) {
                return true;
            }
            Thread.sleep(10);
        }
        return false;
    }
}
