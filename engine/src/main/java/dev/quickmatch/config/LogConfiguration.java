package dev.quickmatch.config;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.log4j.config.PropertiesConfiguration;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.config.Configuration;
import org.apache.logging.log4j.core.config.ConfigurationFactory;
import org.apache.logging.log4j.core.config.ConfigurationSource;
import org.jspecify.annotations.Nullable;

/** What Log4j 2 uses where it has no file of its own. {@code log4j2.component.properties} names this class. */
public final class LogConfiguration extends ConfigurationFactory {
    /** A job that keeps its own Log4j gets its own copy of this class, which has no say. */
    private final boolean isOurs = Objects.equals(getClass().getClassLoader(), Logging.class.getClassLoader());

    public LogConfiguration() {
        if (isOurs) {
            DeferredLoggers.log4jHasStarted();
        }
    }

    @Override
    protected String[] getSupportedTypes() {
        return new String[] {"*"};
    }

    /** Null leaves the search to Log4j. */
    @Override
    public @Nullable Configuration getConfiguration(LoggerContext context, String name, @Nullable URI location) {
        if (!isOurs
                || location != null
                || Logging.hasLog4j2File()
                || Stream.of("log4j2-test.properties", "log4j2-test.xml").anyMatch(Logging::isOnClassPath)) {
            return null;
        }
        Properties properties = Logging.hasLog4j1File() ? read("/" + Logging.LOG4J1_FILE) : new Properties();
        if (!properties.containsKey("log4j.rootLogger") && !properties.containsKey("log4j.rootCategory")) {
            read("quiet-log4j.properties").forEach(properties::putIfAbsent);
            DeferredLoggers.ERRORS_ONLY.forEach(logger -> properties.putIfAbsent("log4j.logger." + logger, "ERROR"));
        }
        return new PropertiesConfiguration(context, properties) {
            /** The engine logs in its own shutdown hooks. */
            @Override
            public boolean isShutdownHookEnabled() {
                return false;
            }
        };
    }

    @Override
    public @Nullable Configuration getConfiguration(LoggerContext context, ConfigurationSource source) {
        return null;
    }

    private static Properties read(String resource) {
        try (InputStream in = requireNonNull(LogConfiguration.class.getResourceAsStream(resource))) {
            Properties properties = new Properties();
            properties.load(in);
            return properties;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
