package dev.quickmatch.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapred.FileAlreadyExistsException;
import org.apache.hadoop.mapred.FileOutputCommitter;
import org.apache.hadoop.mapred.FileOutputFormat;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.JobContext;
import org.apache.hadoop.mapred.RecordWriter;
import org.apache.hadoop.mapred.TaskAttemptContext;
import org.apache.hadoop.mapred.lib.MultipleTextOutputFormat;
import org.apache.hadoop.mapreduce.lib.output.NullOutputFormat;
import org.apache.hadoop.mapreduce.lib.output.PathOutputCommitter;
import org.apache.hadoop.mapreduce.lib.output.PathOutputCommitterFactory;
import org.apache.hadoop.mapreduce.lib.output.TextOutputFormat;
import org.apache.hadoop.mapreduce.lib.output.committer.manifest.ManifestCommitterFactory;
import org.apache.hadoop.util.Progressable;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.Tuple2;

/** A program's formats and committers see the real output, and the configured committer is used. */
class CommittersTest extends WithContext {
    private static final String COMMITTER = "mapred.output.committer.class";
    private static final String FACTORY = "mapreduce.outputcommitter.factory.class";
    private static final String ALGORITHM = "mapreduce.fileoutputcommitter.algorithm.version";

    public static final class Rejects extends MultipleTextOutputFormat<String, String> {
        private String output = "";

        @Override
        public RecordWriter<String, String> getRecordWriter(
                FileSystem files, JobConf job, String name, Progressable progress) throws IOException {
            output = getOutputPath(job).toString();
            return super.getRecordWriter(files, job, name, progress);
        }

        @Override
        protected String generateFileNameForKeyValue(String key, String value, String name) {
            return key.equals("bad") ? output + value + name : name;
        }
    }

    public static final class NamedAfterFolder extends TextOutputFormat<String, String> {
        @Override
        public Path getDefaultWorkFile(org.apache.hadoop.mapreduce.TaskAttemptContext context, String extension)
                throws IOException {
            assertThat(new File(context.getConfiguration().get(OUTDIR))).isDirectory();
            return new Path(
                    super.getDefaultWorkFile(context, extension).getParent(),
                    getUniqueFile(context, getOutputPath(context).getName(), ".csv"));
        }
    }

    public static final class Manifest extends FileOutputCommitter {
        @Override
        public void commitJob(JobContext context) throws IOException {
            super.commitJob(context);
            Path file = new Path(FileOutputFormat.getOutputPath(context.getJobConf()), "_published");
            file.getFileSystem(context.getJobConf()).create(file).close();
        }
    }

    public static final class Direct extends FileOutputCommitter {
        @Override
        public void setupJob(JobContext context) {}

        @Override
        public void commitJob(JobContext context) {}

        @Override
        public void abortTask(TaskAttemptContext context) {}

        @Override
        public Path getWorkPath(TaskAttemptContext context, Path output) {
            return output;
        }
    }

    /** Commits a second folder beside the job's, for {@link Mirrored}. */
    public static final class MirrorCommitter extends FileOutputCommitter {
        @Override
        public void commitTask(TaskAttemptContext context) throws IOException {
            JobConf mirror = Mirrored.jobOf(context.getJobConf());
            mirror.setInt(ALGORITHM, 2);
            new FileOutputCommitter()
                    .commitTask(
                            new org.apache.hadoop.mapred.TaskAttemptContextImpl(mirror, context.getTaskAttemptID()));
            super.commitTask(context);
        }
    }

    public static final class Mirrored extends org.apache.hadoop.mapred.TextOutputFormat<String, String> {
        static JobConf jobOf(JobConf job) {
            JobConf mirror = new JobConf(job);
            setOutputPath(mirror, getOutputPath(job).suffix("_mirror"));
            return mirror;
        }

        @Override
        public RecordWriter<String, String> getRecordWriter(
                FileSystem files, JobConf job, String name, Progressable progress) throws IOException {
            files.create(getPathForCustomFile(job, "side")).close();
            super.getRecordWriter(files, jobOf(job), name, progress).close(null);
            return super.getRecordWriter(files, job, name, progress);
        }
    }

    /** As S3A's factory does, it reads a key of the file system's. */
    public static final class StoreFactory extends PathOutputCommitterFactory {
        @Override
        public PathOutputCommitter createOutputCommitter(
                Path output, org.apache.hadoop.mapreduce.TaskAttemptContext context) throws IOException {
            assertThat(getConf().get("spark.sql.sources.writeJobUUID")).isNotEmpty();
            return super.createOutputCommitter(output.suffix(getConf().get("fs.file.committer.name")), context);
        }
    }

    /** It moves the output to where the job's secret says. */
    public static final class Moved extends org.apache.hadoop.mapred.TextOutputFormat<String, String> {
        @Override
        public void checkOutputSpecs(FileSystem files, JobConf job) {
            byte[] suffix = job.getCredentials().getSecretKey(new Text("suffix"));
            setOutputPath(job, getOutputPath(job).suffix(new Text(suffix).toString()));
        }
    }

    private JavaPairRDD<String, String> pairs(String... keysAndValues) {
        return sc.parallelize(List.of(keysAndValues), 1).mapToPair(text -> {
            String[] parts = text.split("=", -1);
            return new Tuple2<>(parts[0], parts[1]);
        });
    }

    /** With one thread, so that the first partition has been committed when the second fails. */
    private JavaRDD<Integer> failingInSecondPartition() {
        restartWith("spark.master", "local[1]");
        return sc.parallelize(List.of(1, 0), 2).map(n -> 1 / n);
    }

    @Test
    void aFormatWritesBesideTheRealOutput() throws IOException {
        pairs("good=1", "bad=_rejects/").saveAsHadoopFile(path("day"), String.class, String.class, Rejects.class);

        assertThat(namesIn(".")).containsExactly("day", "day_rejects");
        assertThat(namesIn("day")).containsExactly("_SUCCESS", "part-00000");
        assertThat(folder.resolve("day_rejects/part-00000")).hasContent("bad\t_rejects/");
    }

    @Test
    void aFormatNamesItsFilesAfterThePathThatTheProgramGave() throws IOException {
        pairs("a=1").saveAsNewAPIHadoopFile(path("sales"), String.class, String.class, NamedAfterFolder.class);

        assertThat(namesIn("sales")).containsExactly("_SUCCESS", "sales-r-00000.csv");
    }

    @Test
    void aFormatSeesTheJobsCredentialsOnTheDriverAndMayMoveTheOutput() throws IOException {
        JobConf job = new JobConf();
        job.getCredentials().addSecretKey(new Text("suffix"), new byte[] {'2'});

        pairs("a=1").saveAsHadoopFile(path("day"), String.class, String.class, Moved.class, job);

        assertThat(namesIn(".")).containsExactly("day2");
        assertThat(namesIn("day2")).containsExactly("_SUCCESS", "part-00000");
    }

    @Test
    void aFailedSaveKeepsWhatAFormatWroteOutsideItsWorkFolder() throws IOException {
        assertThatThrownBy(() -> pairs("good=1", "bad=/", "no value")
                        .saveAsHadoopFile(path("day"), String.class, String.class, Rejects.class))
                .hasMessageContaining("ArrayIndexOutOfBounds");

        assertThat(folder.resolve("day").toFile().list((day, name) -> !name.endsWith(".crc")))
                .containsExactly("part-00000");
        assertThat(folder.resolve("day/part-00000")).hasContent("bad\t/");
    }

    @Test
    void aFailedSaveThroughAProgramsFormatCanBeRunAgain() throws IOException {
        assertThatThrownBy(() -> pairs("good=1", "no value")
                        .saveAsHadoopFile(path("day"), String.class, String.class, Rejects.class))
                .hasMessageContaining("ArrayIndexOutOfBounds");

        assertThat(namesIn(".")).isEmpty();
    }

    @Test
    void ofTwoSavesThatBothFoundNoFolderOnlyOneMayWriteInIt() throws IOException {
        Files.createDirectories(folder.resolve("day/_temporary"));
        DirectFolder day = new DirectFolder(new Path("file:" + path("day")), new OldApiOutput(), new JobConf());
        day.claim();

        assertThatThrownBy(day::claim).isInstanceOf(FileAlreadyExistsException.class);
    }

    @Test
    void aSecondOutputOfAFormatAndItsCommitterHasItsOwnWorkFolder() throws IOException {
        sc.hadoopConfiguration().set(COMMITTER, MirrorCommitter.class.getName());

        pairs("a=1").saveAsHadoopFile(path("out"), String.class, String.class, Mirrored.class);

        assertThat(namesIn("out")).containsExactly("_SUCCESS", "part-00000", "side-m-00000");
        assertThat(namesIn("out_mirror")).contains("part-00000");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "table://orders"})
    void aFormatThatWritesNoFilesTakesAnyTextForAPath(String path) {
        pairs("a=1").saveAsNewAPIHadoopFile(path, String.class, String.class, NullOutputFormat.class);
    }

    @Test
    void textAndObjectsGoThroughTheOldApisCommitterButCheckpointsDoNot() throws IOException {
        sc.hadoopConfiguration().set(COMMITTER, Manifest.class.getName());
        sc.setCheckpointDir(path("checkpoints"));
        JavaRDD<String> lines = sc.parallelize(List.of("a"), 1);
        lines.checkpoint();

        lines.saveAsTextFile(path("text"));
        lines.saveAsObjectFile(path("objects"));

        assertThat(namesIn("text")).containsExactly("_SUCCESS", "_published", "part-00000");
        assertThat(namesIn("objects")).containsExactly("_SUCCESS", "_published", "part-00000");
        assertThat(new File(new Path(lines.getCheckpointFile().get()).toUri().getPath(), "_published"))
                .doesNotExist();
    }

    @Test
    void underADirectCommitterARetryReplacesItsPart() throws IOException {
        restartWith("spark.master", "local[1,2]");
        sc.hadoopConfiguration().set(COMMITTER, Direct.class.getName());

        sc.parallelize(List.of(1, 2), 1)
                .map(n -> n / org.apache.spark.TaskContext.get().attemptNumber())
                .saveAsTextFile(path("out"));

        assertThat(namesIn("out")).containsExactly("part-00000");
        assertThat(folder.resolve("out/part-00000")).hasContent("1\n2");
    }

    @Test
    void textGoesThroughTheCommitterOfAConfiguredFactory() {
        sc.hadoopConfiguration().set(FACTORY, ManifestCommitterFactory.class.getName());

        sc.parallelize(List.of("a", "b"), 2).saveAsTextFile(path("out"));

        assertThat(folder.resolve("out/_SUCCESS")).content().contains("ManifestCommitter");
        assertThat(sc.textFile(path("out")).collect()).containsExactly("a", "b");
    }

    @Test
    void textGoesThroughTheFactoryOfItsScheme() throws IOException {
        sc.hadoopConfiguration().set("mapreduce.outputcommitter.factory.scheme.file", StoreFactory.class.getName());
        sc.hadoopConfiguration().set("fs.file.committer.name", "_magic");

        sc.parallelize(List.of("a"), 1).saveAsTextFile(path("out"));

        assertThat(namesIn("out_magic")).containsExactly("_SUCCESS", "part-00000");
    }

    @Test
    void namingOneOfS3AsCommittersIsEnoughToHaveItsDefaultFactoryAsked() {
        Path bucket = new Path("s3a://logs/out");

        assertThat(Committers.isConfigured(new HadoopSettings(Map.of()), bucket))
                .isFalse();
        for (String key : List.of("fs.s3a.committer.name", "fs.s3a.bucket.logs.committer.name")) {
            HadoopSettings settings = new HadoopSettings(Map.of(key, "magic"));
            assertThat(Committers.isConfigured(settings, bucket)).isTrue();
            assertThat(Committers.isConfigured(settings, new Path("hdfs:/out"))).isFalse();
        }
    }

    @Test
    void aFactoryThatIsMissingDoesNotStopASaveOfText() throws IOException {
        sc.hadoopConfiguration().set(FACTORY, "com.example.Absent");

        sc.parallelize(List.of("a"), 1).saveAsTextFile(path("out"));

        assertThat(namesIn("out")).containsExactly("_SUCCESS", "part-00000");
    }

    @Test
    void algorithm2PublishesEachPartWhenItsTaskEnds() {
        restartWith("spark.master", "local[1]");
        sc.hadoopConfiguration().setInt(ALGORITHM, 2);
        File first = new File(path("out/part-00000"));

        sc.parallelize(List.of(1, 2), 2).map(n -> first.exists()).saveAsTextFile(path("out"));

        assertThat(sc.textFile(path("out")).collect()).containsExactly("false", "true");
    }

    @Test
    void aFailedSaveOfTextLeavesNoPartUnderAlgorithm2Either() throws IOException {
        JavaRDD<Integer> failing = failingInSecondPartition();
        sc.hadoopConfiguration().setInt(ALGORITHM, 2);

        assertThatThrownBy(() -> failing.saveAsTextFile(path("out"))).hasMessageContaining("by zero");

        assertThat(namesIn(".")).isEmpty();
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aFullDiskIsNamedWithTheOutputAndLeavesNothing() throws IOException {
        sc.hadoopConfiguration().set("fs.file.impl", FullDisk.class.getName());
        sc.hadoopConfiguration().setBoolean("fs.file.impl.disable.cache", true);

        // One fails when it is closed, and one while it is written.
        for (int length : List.of(10, 1_000_000)) {
            JavaPairRDD<String, String> large = pairs("a=" + "x".repeat(length));
            String message = "Cannot write file:" + path("out") + ": No space left on device";
            assertThatThrownBy(() -> large.saveAsTextFile(path("out"))).hasMessageContaining(message);
            assertThatThrownBy(() -> large.saveAsObjectFile(path("out"))).hasMessageContaining(message);
            assertThatThrownBy(() -> large.saveAsHadoopFile(path("out"), String.class, String.class, Rejects.class))
                    .hasMessageContaining(message);
            assertThat(namesIn(".")).isEmpty();
        }
    }

    /** Linux's device that is always full takes what is written. */
    public static final class FullDisk extends org.apache.hadoop.fs.RawLocalFileSystem {
        @Override
        protected java.io.OutputStream createOutputStreamWithMode(
                Path file, boolean append, org.apache.hadoop.fs.permission.FsPermission permission) throws IOException {
            Files.createFile(pathToFile(file).toPath());
            return super.createOutputStreamWithMode(new Path("/dev/full"), true, null);
        }
    }
}
