package differential.cases;

import static differential.Canonical.unordered;
import static differential.Layout.contents;
import static differential.Layout.exact;
import static differential.Layout.shape;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.apache.hadoop.io.compress.BZip2Codec;
import org.apache.hadoop.io.compress.GzipCodec;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.input.PortableDataStream;
import scala.Tuple2;

/** Text, binary and object files, and files that are shipped to tasks. */
final class FileCases extends Cases {

    FileCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check("textFile", () -> exact(sc().textFile(folder("a.txt", "one\r\ntwo\n\nthree\rf\u00fcnf"))));
        check("textFile in many splits", () -> exact(sc().textFile(folder("a.txt", "one\ntwo\nthree\nfour\n"), 5)));
        check("textFile 0 splits", () -> exact(sc().textFile(folder("a.txt", "one\ntwo\n"), 0)));
        check("textFile empty file", () -> exact(sc().textFile(folder("a.txt", ""))));
        check("textFile empty folder", () -> exact(sc().textFile(folder())));
        check(
                "textFile skips hidden files",
                () -> contents(sc().textFile(folder("a", "1", "_b", "2", ".c", "3", "d", "4"))));
        check(
                "textFile glob and list",
                () -> contents(sc().textFile(folder("a.txt", "1", "b.csv", "2") + "/*.txt," + folder("c", "3"))));
        check(
                "textFile nested folder",
                () -> sc().textFile(folder("a", "1", "inner/b", "2")).collect());
        check("textFile name", () -> session.relative(sc().textFile(folder()).name()));
        attempt("textFile absent, at the call", () -> sc().textFile(session.newPath()));
        check("textFile absent", () -> sc().textFile(session.newPath()).count());
        check("wholeTextFiles", () -> wholeFiles(sc().wholeTextFiles(threeFiles())));
        check("wholeTextFiles in one partition", () -> wholeFiles(sc().wholeTextFiles(threeFiles(), 1)));
        check("wholeTextFiles in many partitions", () -> wholeFiles(sc().wholeTextFiles(threeFiles(), 9)));
        check("wholeTextFiles with an empty file", () -> wholeFiles(sc().wholeTextFiles(folder("a", "", "b", "x"), 1)));
        check("wholeTextFiles empty folder", () -> wholeFiles(sc().wholeTextFiles(folder())));
        check(
                "wholeTextFiles absent",
                () -> sc().wholeTextFiles(session.newPath()).count());
        check("binaryFiles", () -> wholeFiles(sc().binaryFiles(threeFiles()).mapValues(PortableDataStream::toArray)));
        check("binaryFiles in many partitions", () -> shape(sc().binaryFiles(threeFiles(), 9)));
        check("binaryFiles opened on the driver", () -> {
            PortableDataStream stream =
                    sc().binaryFiles(folder("a b.bin", "xyz"), 1).values().first();
            try (DataInputStream in = stream.open()) {
                return all(
                        session.relative(stream.getPath()),
                        in.readAllBytes(),
                        stream.toArray(),
                        stream.getConfiguration() != null);
            }
        });
        check("binaryRecords", () -> exact(sc().binaryRecords(folder("a", "abcdef"), 2)));
        check(
                "binaryRecords with a rest",
                () -> sc().binaryRecords(folder("a", "abcde"), 2).collect());
        check(
                "binaryRecords of length 0",
                () -> sc().binaryRecords(folder("a", "ab"), 0).collect());

        check(
                "saveAsTextFile",
                () -> texts(saved(this.<Object>rdd(4, 1, "\u00e9", new Tuple2<>("a", 2))::saveAsTextFile)));
        check("saveAsTextFile null", () -> texts(saved(rdd(1, "a", null)::saveAsTextFile)));
        check("saveAsTextFile without partitions", () -> texts(saved(none()::saveAsTextFile)));
        attempt("saveAsTextFile to an existing folder", () -> numbers(1, 1).saveAsTextFile(folder()));
        check("saveAsTextFile gzip", () -> {
            String path = saved(to -> numbers(3, 2).saveAsTextFile(to, GzipCodec.class));
            return all(names(path), contents(sc().textFile(path, 5)));
        });
        check("saveAsTextFile bzip2", () -> {
            String path = saved(to -> numbers(3, 1).saveAsTextFile(to, BZip2Codec.class));
            return all(names(path), sc().textFile(path, 1).collect());
        });
        check("saveAsObjectFile", () -> {
            String path = saved(this.<Object>rdd(3, 1, null, "a", new int[] {1})::saveAsObjectFile);
            return all(
                    names(path),
                    unordered(sc().objectFile(path).collect()),
                    unordered(sc().objectFile(path, 1).collect()),
                    shape(sc().objectFile(path, 1)));
        });
        check(
                "objectFile of text",
                () -> sc().objectFile(folder("a", "not a sequence file")).collect());

        check("addFile", () -> {
            sc().addFile(folder("shipped.txt", "content") + "/shipped.txt");
            return all(
                    Files.readString(Path.of(SparkFiles.get("shipped.txt"))),
                    numbers(1, 1)
                            .map(n -> Files.readString(Path.of(SparkFiles.getRootDirectory(), "shipped.txt")))
                            .first());
        });
        check("addFile folder", () -> {
            sc().addFile(folder("tree/inner/leaf", "content") + "/tree", true);
            return numbers(1, 1)
                    .map(n -> Files.readString(Path.of(SparkFiles.get("tree"), "inner/leaf")))
                    .first();
        });
        attempt("addFile folder, not recursive", () -> sc().addFile(folder("a", "1")));
        attempt("addFile absent", () -> sc().addFile(session.newPath()));
        attempt("addFile twice", () -> {
            String file = folder("twice", "1") + "/twice";
            sc().addFile(file);
            sc().addFile(file);
        });
        check("addJar", () -> {
            Path jar = Path.of(folder(), "added.jar");
            try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
                out.putNextEntry(new JarEntry("added.txt"));
            }
            sc().addJar(jar.toString());
            return numbers(1, 1)
                    .map(n -> Thread.currentThread().getContextClassLoader().getResource("added.txt") != null)
                    .first();
        });
        attempt("addJar absent", () -> sc().addJar(session.newPath() + ".jar"));
    }

    private String threeFiles() throws IOException {
        return folder("a.txt", "1\n2\n", "b.txt", "\u00e9\r\n", "c d.txt", "four");
    }

    private List<Object> wholeFiles(JavaPairRDD<String, ?> files) {
        return all(
                shape(files),
                unordered(files.collect().stream()
                        .map(file -> new Tuple2<>(session.relative(file._1()), file._2()))
                        .toList()));
    }
}
