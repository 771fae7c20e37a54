package differential.random;

import differential.Canonical;
import differential.formats.Api;
import differential.formats.Format;
import differential.kinds.Kind;
import differential.kinds.Nesting;
import java.io.File;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;

/** Saves rows in a file format and reads them back, through both of Hadoop's APIs. */
final class FormatProgram extends SeededProgram {
    private final Format format;
    private final Api firstApi;

    /** Successive turns take each format, starting with each API. */
    FormatProgram(JavaSparkContext context, Seed seed, long turn) {
        super(context, seed);
        List<Format> formats = Format.oneOfEach(this::below, oneOf(setup().kinds()));
        this.format = formats.get(Math.floorMod(turn, formats.size()));
        this.firstApi = turn / formats.size() % 2 == 0 ? Api.MAPRED : Api.MAPREDUCE;
    }

    @Override
    void run() {
        // The lambdas must not hold the program.
        Format format = this.format;
        int count = below(25) == 0 ? 60_000 : below(oneOf(4, 40, 40, 3000));
        int slices = 1 + below(3);
        JavaRDD<Object> made = new Records(count, Math.max(count, 1), Nesting.ALONE, Kind.INTEGER, Kind.INTEGER, 0)
                .madeInTasks(context(), slices)
                .map(number -> format.row((Integer) number + 3));
        boolean shuffles = setup().kryo() && format.kryoCanCarryRows() && flip();
        String first = save(
                count + " rows of " + format + " in " + slices + (shuffles ? ".repartition(2)" : ""),
                shuffles ? made.repartition(2) : made,
                firstApi);
        use(first, firstApi.other());
        Api api = oneOf(Api.values());
        String copy = save("read(" + firstApi + ")", rows(read(first, firstApi, false)), firstApi.other());
        use(copy, api);
    }

    private String save(String rowsText, JavaRDD<Object> rows, Api api) {
        String path = newPath();
        record(rowsText + ".save(" + api + ")", () -> {
            format.save(rows, api, path);
            return Stream.of(new File(path).list())
                    .filter(name -> !name.endsWith(".crc"))
                    .sorted()
                    .toList();
        });
        return path;
    }

    private JavaPairRDD<Object, Object> read(String path, Api api, boolean selects) {
        return format.read(context(), api, path, selects);
    }

    /** Only what is right although the reader may fill one object again and again. */
    private void use(String path, Api api) {
        Format format = this.format;
        boolean selects = below(3) == 0;
        String call = "read(" + api + (selects ? ", selected" : "") + ")";
        JavaPairRDD<Object, Object> records = read(path, api, selects);
        record(call + ".map(show)", () -> Digest.ofTexts(records.map(record -> format.show(format.rowOf(record)))));
        int choice = below(5);
        if (choice == 0) {
            record(call + ".count()", records::count);
        } else if (choice < 3 && format.readsFreshRows()) {
            JavaRDD<Object> cached = rows(records).persist(StorageLevel.MEMORY_ONLY());
            record(call + ".cache()", () -> List.of(cached.count(), shown(cached)));
            cached.unpersist(false);
        } else if (choice < 4 && setup().kryo() && format.kryoCanCarryRows()) {
            record(call + ".repartition(2)", () -> shown(rows(records).repartition(2)));
        } else {
            record(
                    call + ".union(itself).coalesce(1).filter(by its text)",
                    () -> shown(rows(records.union(records).coalesce(1))
                            .filter(row -> format.show(row).hashCode() % 3 != 0)));
        }
    }

    private JavaRDD<Object> rows(JavaPairRDD<Object, Object> records) {
        return records.map(format::rowOf);
    }

    private Canonical shown(JavaRDD<Object> rows) {
        return Digest.ofTexts(rows.map(format::show));
    }
}
