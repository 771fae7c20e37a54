package differential.cases;

import static differential.Canonical.unordered;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.Text;

/** Reads the files that {@link ExportCases} wrote on the other engine. */
final class ImportCases extends Cases {

    ImportCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check("import begins", () -> eventually(() -> Files.exists(Path.of(session.imported("done")))));
        for (String name : List.of("objects", "pairs", "doubles", "joined")) {
            check(
                    "import " + name,
                    () -> unordered(sc().objectFile(session.imported(name)).collect()));
        }
        check(
                "import many objects",
                () -> sc().<Integer>objectFile(session.imported("numbers"), 5).reduce(Integer::sum));
        for (String name : List.of("sequence", "compressed")) {
            check(
                    "import " + name,
                    () -> unordered(
                            HadoopCases.asText(sc().sequenceFile(session.imported(name), Text.class, IntWritable.class))
                                    .collect()));
        }
    }
}
