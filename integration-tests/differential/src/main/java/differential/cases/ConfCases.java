package differential.cases;

import org.apache.spark.SparkConf;

/** {@code SparkConf} on its own. */
final class ConfCases extends Cases {

    ConfCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check(
                "conf get",
                () -> all(
                        conf("1").get("k"),
                        conf("1").get("absent", "default"),
                        conf("1").contains("k"),
                        conf("1").remove("k").contains("k"),
                        conf("1").setIfMissing("k", "2").get("k")));
        check("conf get absent", () -> conf("1").get("absent"));
        check("conf set null", () -> conf(null));
        check("conf getOption", () -> all(conf("1").getOption("k"), conf("1").getOption("absent")));
        check(
                "conf numbers",
                () -> all(
                        conf("1").getInt("k", 0),
                        conf("1").getLong("k", 0),
                        conf("1").getDouble("k", 0),
                        conf("TRUE").getBoolean("k", false),
                        conf("1").getInt("absent", 7)));
        check("conf bad number", () -> conf("one").getInt("k", 0));
        check("conf bad boolean", () -> conf("yes").getBoolean("k", false));
        check(
                "conf sizes",
                () -> all(
                        conf("2k").getSizeAsBytes("k"),
                        conf("3").getSizeAsKb("k"),
                        conf("1g").getSizeAsMb("k"),
                        conf("1").getSizeAsGb("absent", "2048m")));
        check(
                "conf times",
                () -> all(
                        conf("2min").getTimeAsSeconds("k"),
                        conf("5").getTimeAsMs("k"),
                        conf("1").getTimeAsMs("absent", "1s")));
        check(
                "conf getAll",
                () -> all(conf("1").getAll(), conf("1").set("p.a", "2").getAllWithPrefix("p.")));
        check(
                "conf setters",
                () -> new SparkConf(false)
                        .setMaster("m")
                        .setAppName("a")
                        .setJars(new String[] {"x.jar", "y.jar"})
                        .setSparkHome("h")
                        .setExecutorEnv("E", "v")
                        .toDebugString());
        check(
                "conf registerKryoClasses",
                () -> new SparkConf(false)
                        .registerKryoClasses(new Class<?>[] {String.class})
                        .toDebugString());
        check("conf clone", () -> {
            SparkConf conf = conf("1");
            conf.clone().set("k", "2");
            return conf.get("k");
        });
    }

    private static SparkConf conf(String value) {
        return new SparkConf(false).set("k", value);
    }
}
