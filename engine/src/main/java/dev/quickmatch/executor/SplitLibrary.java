package dev.quickmatch.executor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.quickmatch.config.Logging;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A library of several jars, of which a job may bundle some and leave the others provided. All its classes must agree
 * on one copy of each part. So either the job's parts come first and ours are defined beside them, or ours come first.
 */
enum SplitLibrary {
    JACKSON("com.fasterxml.jackson.", "org.json4s.") {
        /** Our databind cannot run on an older core. */
        @Override
        boolean isLedBy(URLClassLoader job) {
            String version = "com/fasterxml/jackson/core/json/PackageVersion.class";
            return job.findResource("com/fasterxml/jackson/databind/ObjectMapper.class") != null
                    || minorVersion(job.findResource(version))
                            >= minorVersion(job.getParent().getResource(version));
        }
    },
    NETTY("io.netty.") {
        @Override
        boolean isLedBy(URLClassLoader job) {
            return job.findResource("io/netty/util/AttributeKey.class") != null;
        }
    },
    LOG4J("org.apache.logging.", "dev.quickmatch.config.LogConfiguration") {
        /** Many jars hold Log4j by accident, and mean the cluster's configuration. */
        @Override
        boolean isLedBy(URLClassLoader job) {
            return job.findResource("org/apache/logging/log4j/core/LoggerContext.class") != null
                    && Logging.LOG4J2_FILES.stream().anyMatch(file -> job.findResource(file) != null);
        }

        @Override
        boolean isSetUpBy(String resource) {
            return resource.startsWith("log4j2.") || resource.matches("META-INF/.*org.apache.logging.*");
        }
    };

    private static final Pattern VERSION = Pattern.compile("2\\.(\\d+)\\.\\d");

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> packages;

    SplitLibrary(String... packages) {
        this.packages = List.of(packages);
    }

    static @Nullable SplitLibrary of(String className) {
        for (SplitLibrary library : values()) {
            if (library.packages.stream().anyMatch(className::startsWith)) {
                return library;
            }
        }
        return null;
    }

    /** Whether the parts in the job's jars come first. */
    abstract boolean isLedBy(URLClassLoader job);

    /** Whether our resource of this name is meant only for our copy. */
    boolean isSetUpBy(String resource) {
        return false;
    }

    private static int minorVersion(@Nullable URL classFile) {
        if (classFile == null) {
            return -1;
        }
        try (InputStream in = classFile.openStream()) {
            Matcher version = VERSION.matcher(new String(in.readAllBytes(), ISO_8859_1));
            return version.find() ? Integer.parseInt(version.group(1)) : -1;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
