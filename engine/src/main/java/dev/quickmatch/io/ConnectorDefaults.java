package dev.quickmatch.io;

import static java.util.Map.entry;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;

/**
 * Our Hadoop's defaults name the classes of its own connectors to object stores, and give sizes and times in units. A cluster's
 * older connectors fail on those, so they get the same defaults in a form that they can read.
 */
final class ConnectorDefaults {
    private static final String SOURCE = "core-default.xml";
    private static final String GOOGLE = "com.google.cloud.hadoop.fs.gcs.";

    /** An older connector has the class {@code present}, but not {@code absent}. */
    private record Connector(String present, String absent, Map<String, String> defaults) {}

    private static final List<Connector> OLDER = List.of(
            new Connector(
                    "org.apache.hadoop.fs.s3a.S3AFileSystem",
                    "org.apache.hadoop.fs.s3a.impl.ConfigurationHelper",
                    Map.ofEntries(
                            // Without any, S3A takes its own list.
                            entry("fs.s3a.aws.credentials.provider", ""),
                            entry("fs.s3a.connection.establish.timeout", "30000"),
                            entry("fs.s3a.connection.timeout", "200000"),
                            entry("fs.s3a.multipart.purge.age", "86400"),
                            entry("fs.s3a.threads.keepalivetime", "60"))),
            new Connector(
                    GOOGLE + "GoogleHadoopFileSystem",
                    "org.apache.hadoop.fs.gs.GoogleHadoopFileSystem",
                    Map.ofEntries(
                            entry("fs.gs.impl", GOOGLE + "GoogleHadoopFileSystem"),
                            entry("fs.AbstractFileSystem.gs.impl", GOOGLE + "GoogleHadoopFS"),
                            entry("fs.gs.block.size", "67108864"),
                            entry("fs.gs.inputstream.inplace.seek.limit", "8388608"),
                            entry("fs.gs.inputstream.min.range.request.size", "2097152"),
                            entry("fs.gs.outputstream.buffer.size", "8388608"),
                            entry("fs.gs.rewrite.max.chunk.size", "536870912"))));

    private ConnectorDefaults() {}

    /** Call it after the site's and the job's settings are in, which it leaves alone. */
    static void useIn(Configuration configuration) {
        for (Connector connector : OLDER) {
            if (has(configuration, connector.present()) && !has(configuration, connector.absent())) {
                connector.defaults().forEach((key, value) -> {
                    if (Arrays.equals(configuration.getPropertySources(key), new String[] {SOURCE})) {
                        configuration.set(key, value, SOURCE);
                    }
                });
            }
        }
    }

    private static boolean has(Configuration configuration, String className) {
        return configuration.getResource(className.replace('.', '/') + ".class") != null;
    }
}
