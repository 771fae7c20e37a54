package dev.quickmatch.yarn.am;

import org.apache.hadoop.yarn.api.records.LocalResource;
import org.apache.hadoop.yarn.api.records.LocalResourceType;
import org.apache.hadoop.yarn.api.records.LocalResourceVisibility;

/** One of the user's jars, files or archives, and how it gets into a container's working folder. */
public sealed interface UserFile {
    /** Its name in that folder. It has no slash. */
    String name();

    /** Inside the application's archive. */
    record Bundled(String name) implements UserFile {}

    /** On every node already. */
    record OnNode(String name, String path) implements UserFile {}

    /**
     * Fetched by the NodeManager.
     *
     * @param lasting whether it outlives the application, so that a node should keep it for the user's next one
     */
    record Localised(String name, StoredFile file, boolean unpack, boolean lasting) implements UserFile {
        LocalResource resource() {
            return file.resource(
                    unpack ? LocalResourceType.ARCHIVE : LocalResourceType.FILE,
                    lasting ? LocalResourceVisibility.PRIVATE : LocalResourceVisibility.APPLICATION);
        }
    }

    /** The name, the kind and its details, with slashes between. */
    static String format(UserFile file) {
        if (file instanceof Localised localised) {
            return file.name() + "/localised/" + localised.unpack() + "/" + localised.lasting() + "/"
                    + localised.file().format();
        }
        return file.name() + (file instanceof OnNode onNode ? "/node/" + onNode.path() : "/bundled");
    }

    static UserFile parse(String text) {
        String[] parts = text.split("/", 3);
        return switch (parts[1]) {
            case "bundled" -> new Bundled(parts[0]);
            case "node" -> new OnNode(parts[0], parts[2]);
            default -> {
                String[] details = parts[2].split("/", 3);
                yield new Localised(
                        parts[0],
                        StoredFile.parse(details[2]),
                        Boolean.parseBoolean(details[0]),
                        Boolean.parseBoolean(details[1]));
            }
        };
    }
}
