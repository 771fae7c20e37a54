package dev.quickmatch.yarn.am;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Map;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.yarn.api.records.LocalResource;
import org.apache.hadoop.yarn.api.records.LocalResourceType;
import org.apache.hadoop.yarn.api.records.LocalResourceVisibility;
import org.apache.hadoop.yarn.api.records.URL;

/** The staged archives of {@link ContainerLayout}. The master learns of them from its environment, not from HDFS. */
public record Archives(Archive engine, Archive application) {
    private static final String ENGINE_VARIABLE = "QUICKMATCH_ENGINE_ARCHIVE";
    private static final String APPLICATION_VARIABLE = "QUICKMATCH_APPLICATION_ARCHIVE";

    /** A node refuses a file whose modification time differs from the one given here. */
    public record Archive(URI location, long bytes, long modifiedMillis) {
        public static Archive of(FileStatus status) {
            return new Archive(status.getPath().toUri(), status.getLen(), status.getModificationTime());
        }

        private static Archive parse(String text) {
            String[] parts = text.split(",", 3);
            return new Archive(
                    URI.create(URLDecoder.decode(parts[2], UTF_8)), Long.parseLong(parts[0]), Long.parseLong(parts[1]));
        }

        private String format() {
            return bytes + "," + modifiedMillis + "," + URLEncoder.encode(location.toString(), UTF_8);
        }

        private LocalResource resource(LocalResourceVisibility visibility) {
            return LocalResource.newInstance(
                    URL.fromURI(location), LocalResourceType.ARCHIVE, visibility, bytes, modifiedMillis);
        }
    }

    static Archives fromEnvironment() {
        return new Archives(
                Archive.parse(ContainerEnvironment.variable(ENGINE_VARIABLE)),
                Archive.parse(ContainerEnvironment.variable(APPLICATION_VARIABLE)));
    }

    Map<String, String> toEnvironment() {
        return Map.of(ENGINE_VARIABLE, engine.format(), APPLICATION_VARIABLE, application.format());
    }

    Map<String, LocalResource> resources() {
        return Map.of(
                ContainerLayout.ENGINE, engine.resource(LocalResourceVisibility.PRIVATE),
                ContainerLayout.APPLICATION, application.resource(LocalResourceVisibility.APPLICATION));
    }
}
