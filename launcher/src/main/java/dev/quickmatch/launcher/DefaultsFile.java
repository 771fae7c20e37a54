package dev.quickmatch.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quickmatch.config.UsageException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** {@code spark-defaults.conf}, or the file that {@code --properties-file} puts in its place. */
record DefaultsFile(Path path) {
    private static final Pattern OUTER_BLANKS = Pattern.compile("\\A[ \\t\\f]+|[ \\t\\f]+\\z");

    /** The scripts set {@code SPARK_CONF_DIR} to {@code conf/} unless the user has set it. */
    static Optional<DefaultsFile> find(Arguments arguments, Map<String, String> environment) {
        Optional<String> named = arguments.value(Flag.PROPERTIES_FILE);
        if (named.isPresent()) {
            return Optional.of(new DefaultsFile(Path.of(named.get())));
        }
        String folder = environment.get("SPARK_CONF_DIR");
        if (folder == null) {
            return Optional.empty();
        }
        Path path = Path.of(folder, "spark-defaults.conf");
        return Files.exists(path) ? Optional.of(new DefaultsFile(path)) : Optional.empty();
    }

    /** Java's properties format in UTF-8, without the blanks around values. An escaped line end is no blank. */
    Map<String, String> read() {
        // Both of the launcher's JVMs read it, which a pipe would not survive.
        if (Files.isDirectory(path) || !Files.exists(path) || isPipe()) {
            throw new UsageException("The properties file " + path.toAbsolutePath()
                    + (Files.exists(path) ? " is not a regular file." : " does not exist."));
        }
        Properties properties = new Properties();
        try {
            String text = new String(Files.readAllBytes(path), UTF_8);
            properties.load(new StringReader(text.startsWith("\uFEFF") ? text.substring(1) : text));
        } catch (IOException | IllegalArgumentException e) {
            throw new UsageException("The properties file " + path.toAbsolutePath() + " cannot be read: " + e, e);
        }
        Map<String, String> entries = new TreeMap<>();
        for (String key : properties.stringPropertyNames()) {
            entries.put(key, OUTER_BLANKS.matcher(properties.getProperty(key)).replaceAll(""));
        }
        return entries;
    }

    private boolean isPipe() {
        return !Files.isRegularFile(path) && !path.equals(Path.of("/dev/null"));
    }
}
