package dev.quickmatch.yarn.am;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.net.URLEncoder;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.yarn.api.records.LocalResource;
import org.apache.hadoop.yarn.api.records.LocalResourceType;
import org.apache.hadoop.yarn.api.records.LocalResourceVisibility;
import org.apache.hadoop.yarn.api.records.URL;

/** A file that nodes fetch. They refuse one whose modification time differs from the one given here. */
public record StoredFile(URI location, long bytes, long modifiedMillis) {
    /** Under its real path: a node may lack the mount table of a {@code viewfs}. */
    public static StoredFile of(FileStatus status, FileSystem files) throws IOException {
        return new StoredFile(
                files.resolvePath(status.getPath()).toUri(), status.getLen(), status.getModificationTime());
    }

    static StoredFile parse(String text) {
        String[] parts = text.split(",", 3);
        return new StoredFile(
                URI.create(URLDecoder.decode(parts[2], UTF_8)), Long.parseLong(parts[0]), Long.parseLong(parts[1]));
    }

    String format() {
        return bytes + "," + modifiedMillis + "," + URLEncoder.encode(location.toString(), UTF_8);
    }

    LocalResource resource(LocalResourceType type, LocalResourceVisibility visibility) {
        return LocalResource.newInstance(URL.fromURI(location), type, visibility, bytes, modifiedMillis);
    }
}
