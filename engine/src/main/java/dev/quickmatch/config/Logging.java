package dev.quickmatch.config;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.config.Configurator;
import org.slf4j.ILoggerFactory;
import org.slf4j.LoggerFactory;

/** Logs go through Log4j 2: quietly to standard error, unless the user brought a configuration. */
public final class Logging {
    /** A system property, true if the class path's {@code log4j.properties} is meant for Hadoop's daemons or tests. */
    public static final String IGNORE_LOG4J1 = "dev.quickmatch.ignoreLog4j1";

    public static final String LOG4J1_FILE = "log4j.properties";
    public static final List<String> LOG4J2_FILES = List.of("log4j2.properties", "log4j2.xml", "log4j2.json");

    private static final List<String> LEVELS =
            List.of("ALL", "TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL", "OFF");

    /** The system properties by which either version of Log4j is told of a file. */
    private static final List<String> FILE_PROPERTIES =
            List.of("log4j2.configurationFile", "log4j.configurationFile", "log4j.configuration");

    private Logging() {}

    /** For a JVM of our own, before its first logger is made. A program that embeds the engine chooses its own back end. */
    public static synchronized void configure() {
        if (System.getProperty("slf4j.provider") != null || isConfiguredByUser()) {
            return;
        }
        Map<String, String> choice =
                Map.of("slf4j.provider", DeferredLoggers.class.getName(), "slf4j.internal.verbosity", "WARN");
        choice.forEach(System::setProperty);
        var unused = LoggerFactory.getILoggerFactory();
        choice.keySet().forEach(System::clearProperty);
    }

    private static boolean isConfiguredByUser() {
        return hasLog4j1File()
                || hasLog4j2File()
                || System.getenv("LOG4J_CONFIGURATION_FILE") != null
                || FILE_PROPERTIES.stream().anyMatch(key -> System.getProperty(key) != null);
    }

    static boolean hasLog4j1File() {
        return !Boolean.getBoolean(IGNORE_LOG4J1) && isOnClassPath(LOG4J1_FILE);
    }

    static boolean hasLog4j2File() {
        return LOG4J2_FILES.stream().anyMatch(Logging::isOnClassPath);
    }

    static boolean isOnClassPath(String file) {
        return Logging.class.getResource("/" + file) != null;
    }

    /** Log4j takes its plug-ins from the thread's class loader, so it must start before a job's own copy can be seen. */
    public static void start() {
        Thread thread = Thread.currentThread();
        ClassLoader jobs = thread.getContextClassLoader();
        thread.setContextClassLoader(Logging.class.getClassLoader());
        try {
            var unused = LogManager.getContext(false);
        } finally {
            thread.setContextClassLoader(jobs);
        }
    }

    public static void setLevel(String level) {
        String name = Keys.LOG_LEVEL.parse("the log level", level);
        ILoggerFactory factory = LoggerFactory.getILoggerFactory();
        if (factory instanceof DeferredLoggers || factory.getClass().getName().startsWith("org.apache.logging.")) {
            Configurator.setRootLevel(Level.toLevel(name));
        }
    }

    static String level(String text) {
        String name = text.strip().toUpperCase(Locale.ROOT);
        if (!LEVELS.contains(name)) {
            throw new IllegalArgumentException("expected one of " + String.join(", ", LEVELS));
        }
        return name;
    }
}
