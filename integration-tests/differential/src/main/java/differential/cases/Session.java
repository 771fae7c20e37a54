package differential.cases;

import java.nio.file.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** The context that cases share, and their folder. One case runs at a time. */
public final class Session {
    private final Path folder;
    private final Path peerFolder;
    private JavaSparkContext context;
    private int paths;

    public Session(Path folder, Path peerFolder) {
        this.folder = folder;
        this.peerFolder = peerFolder;
    }

    public static SparkConf conf() {
        return new SparkConf().setMaster("local[2]").setAppName("cases");
    }

    public JavaSparkContext context() {
        return context == null ? restart(conf()) : context;
    }

    public JavaSparkContext restart(SparkConf conf) {
        stop();
        context = new JavaSparkContext(conf);
        return context;
    }

    public void stop() {
        if (context != null) {
            context.stop();
            context = null;
        }
    }

    /** A path at which nothing exists yet. */
    public String newPath() {
        return folder.resolve("path" + paths++).toString();
    }

    /** Where this run leaves a file for the other engine. */
    String exported(String name) {
        return folder.resolve(name).toString();
    }

    /** Where the other engine leaves a file for this run. */
    String imported(String name) {
        return peerFolder.resolve(name).toString();
    }

    /** Hides the folder, which differs between runs. */
    public String relative(String text) {
        return text.replace(folder.toString(), "").replaceAll("/path\\d+", "/FOLDER");
    }
}
