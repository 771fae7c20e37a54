package differential.cases;

import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.compress.DefaultCodec;
import org.apache.hadoop.mapred.SequenceFileOutputFormat;
import scala.Tuple2;
import scala.Tuple3;

/** Writes the files that {@link ImportCases} reads on the other engine. */
final class ExportCases extends Cases {
    record Point(int x, int y) implements Serializable {}

    ExportCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        attempt(
                "export objects",
                () -> this.<Object>rdd(
                                3,
                                1,
                                2L,
                                null,
                                "\u00e9",
                                new Point(1, 2),
                                new int[] {3},
                                List.of(4),
                                new Tuple2<>("a", 5.0),
                                new Tuple3<>(1, 2, 3))
                        .saveAsObjectFile(session.exported("objects")));
        attempt("export many objects", () -> numbers(1005, 2).saveAsObjectFile(session.exported("numbers")));
        attempt("export pairs", () -> left().saveAsObjectFile(session.exported("pairs")));
        attempt("export doubles", () -> doubles(2, 0.5, 1.5, -0.0).saveAsObjectFile(session.exported("doubles")));
        attempt(
                "export an outer join",
                () -> left().leftOuterJoin(right()).saveAsObjectFile(session.exported("joined")));
        attempt(
                "export a sequence file",
                () -> HadoopCases.writables(left())
                        .saveAsHadoopFile(
                                session.exported("sequence"),
                                Text.class,
                                IntWritable.class,
                                SequenceFileOutputFormat.class));
        attempt(
                "export a compressed sequence file",
                () -> HadoopCases.writables(left())
                        .saveAsHadoopFile(
                                session.exported("compressed"),
                                Text.class,
                                IntWritable.class,
                                SequenceFileOutputFormat.class,
                                DefaultCodec.class));
        attempt("export ends", () -> Files.createDirectories(Path.of(session.exported("done"))));
    }
}
