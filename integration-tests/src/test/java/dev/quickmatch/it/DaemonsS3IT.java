package dev.quickmatch.it;

import static dev.quickmatch.it.DaemonCluster.succeed;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The cluster's own {@code hadoop-aws}, against SeaweedFS on the loopback of the only node, which also submits. */
@OnDaemons
@Tag("slow")
class DaemonsS3IT {
    private static final String HOST = "node1";
    private static final String BUCKET = "s3a://data/";

    @ParameterizedTest
    @ValueSource(strings = {"3.3.6", "3.5.0"})
    void jobsReadAndSaveWithFewRequests(String version) throws Exception {
        Installed.hadoop(version, "tools");
        try (DaemonCluster cluster = new DaemonCluster(version, "s3")) {
            startServer(cluster);
            cluster.start(1);
            cluster.export("SPARK_DIST_CLASSPATH", cluster.home + "/share/hadoop/tools/lib/*");
            Path large = Files.write(cluster.folder.resolve("large"), Collections.nCopies(1 << 20, "fourteen bytes"));
            shell(cluster, "-put", "LICENSE", large, BUCKET);

            copy(cluster, "yarn-client", "renamed");
            copy(cluster, "yarn-cluster", "magic", "--conf=spark.hadoop.fs.s3a.committer.name=magic");
            // The default committer's marks are empty, and it also commits what a mapred format saves.
            assertThat(shell(cluster, "-cat", BUCKET + "*/*/_SUCCESS").split("\"committer\" ?: ?\"magic\""))
                    .hasSize(3 + 1);
            assertThat(shell(cluster, "-ls", "-R", BUCKET)).doesNotContain("_temporary", "__magic", "_quickmatch");

            long before = requests(cluster);
            succeed(cluster.submitOn(HOST, "yarn-client", "CountWords").with(BUCKET + "large", "counts"));
            // One to list the file, and one to open each of its two splits. Each reads its range, and the second also
            // the beginning.
            assertThat(requests(cluster) - before).isBetween(2L, 6L);
            assertThat(cluster.hdfs("-cat", "counts/part-*").lines())
                    .containsExactlyInAnyOrder("fourteen 1048576", "bytes 1048576");
        }
    }

    private static void copy(DaemonCluster cluster, String master, String folder, Object... options) throws Exception {
        succeed(cluster.submitOn(HOST, master, "CopyThroughFormats", options)
                .with(BUCKET + "LICENSE", BUCKET + folder));
        assertThat(shell(cluster, "-cat", BUCKET + folder + "/text/part-*").lines())
                .containsExactlyElementsOf(Licence.lines());
    }

    private static void startServer(DaemonCluster cluster) throws Exception {
        Path weed = Installed.conda("seaweedfs", "bin/weed").resolve("bin/weed");
        Path identities = Files.writeString(cluster.folder.resolve("s3.json"), """
                {"identities": [{"name": "test", "actions": ["Admin", "Read", "Write", "List"],
                                 "credentials": [{"accessKey": "test", "secretKey": "test-secret"}]}]}
                """);
        cluster.background(
                HOST,
                "SeaweedFS",
                weed,
                "-logtostderr",
                "server",
                "-ip=127.0.0.1",
                "-dir=" + Files.createDirectory(cluster.folder.resolve("store")),
                "-master.telemetry=false",
                "-master.volumeSizeLimitMB=100",
                "-volume.max=30",
                "-volume.port=8380",
                "-metricsPort=9327",
                "-s3",
                "-s3.config=" + identities);
        cluster.awaitLog(HOST, "SeaweedFS", "Start Seaweed S3 API Server");
        succeed(cluster.on(
                HOST,
                Path.of("sh"),
                "-c",
                "echo s3.bucket.create -name data | \"$0\" shell -master=127.0.0.1:9333",
                weed));
        cluster.set("fs.s3a.endpoint", "http://127.0.0.1:8333")
                .set("fs.s3a.endpoint.region", "us-east-1")
                .set("fs.s3a.path.style.access", true)
                // The default stream of 3.5 reads ahead in ranges of its own choosing.
                .set("fs.s3a.input.stream.type", "classic")
                .set("fs.s3a.aws.credentials.provider", "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider")
                .set("fs.s3a.access.key", "test")
                .set("fs.s3a.secret.key", "test-secret");
    }

    private static String shell(DaemonCluster cluster, Object... arguments) {
        return succeed(cluster.hadoop(HOST, "org.apache.hadoop.fs.FsShell", arguments))
                .stdout();
    }

    /** As the server has counted them. */
    private static long requests(DaemonCluster cluster) {
        String metrics = succeed(cluster.on(HOST, Path.of("curl"), "-sf", "--noproxy", "*", "127.0.0.1:9327/metrics"))
                .stdout();
        return Pattern.compile("s3_request_total\\{.*} (\\d+)")
                .matcher(metrics)
                .results()
                .mapToLong(count -> Long.parseLong(count.group(1)))
                .sum();
    }
}
