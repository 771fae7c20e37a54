package dev.quickmatch.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDDLike;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** The base of tests that read and write a temporary folder through the API. */
abstract class WithContext {
    JavaSparkContext sc;

    @TempDir
    Path folder;

    @BeforeEach
    void start() {
        sc = new JavaSparkContext("local[2]", "test");
    }

    @AfterEach
    void stop() {
        sc.stop();
    }

    void restartWith(String key, String value) {
        var conf = sc.getConf().set(key, value);
        sc.stop();
        sc = new JavaSparkContext(conf);
    }

    String path(String name) {
        return folder.resolve(name).toString();
    }

    /** Without the checksum files. */
    List<String> namesIn(String name) throws IOException {
        try (Stream<Path> files = Files.list(folder.resolve(name))) {
            return files.map(file -> file.getFileName().toString())
                    .filter(file -> !file.endsWith(".crc"))
                    .sorted()
                    .toList();
        }
    }

    static List<Integer> sizes(JavaRDDLike<?, ?> rdd) {
        return rdd.glom().map(List::size).collect();
    }
}
