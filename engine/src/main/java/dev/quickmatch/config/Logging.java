package dev.quickmatch.config;

import java.util.List;
import java.util.Locale;
import org.apache.log4j.Level;
import org.apache.log4j.LogManager;
import org.apache.log4j.PropertyConfigurator;
import org.slf4j.LoggerFactory;

/** Quiet logs on standard error, unless the user brought a {@code log4j.properties}. */
public final class Logging {
    private static final List<String> LEVELS =
            List.of("ALL", "TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL", "OFF");

    /** On the class path. */
    public static final String QUIET_RESOURCE = "dev/quickmatch/config/quiet-log4j.properties";

    private Logging() {}

    /** Call before the first log line of a JVM. Later calls change nothing. */
    public static synchronized void configure() {
        if (usesLog4j() && !LogManager.getRootLogger().getAllAppenders().hasMoreElements()) {
            PropertyConfigurator.configure(Logging.class.getResource("/" + QUIET_RESOURCE));
        }
    }

    public static void setLevel(String level) {
        String name = Keys.LOG_LEVEL.parse("the log level", level);
        if (usesLog4j()) {
            LogManager.getRootLogger().setLevel(Level.toLevel(name));
        }
    }

    static String level(String text) {
        String name = text.strip().toUpperCase(Locale.ROOT);
        if (!LEVELS.contains(name)) {
            throw new IllegalArgumentException("expected one of " + String.join(", ", LEVELS));
        }
        return name;
    }

    /** A program that embeds the engine may have bound SLF4J to a back end of its own. */
    private static boolean usesLog4j() {
        return LoggerFactory.getILoggerFactory().getClass().getName().contains("Reload4j");
    }
}
