package dev.quickmatch.config;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.logging.slf4j.SLF4JServiceProvider;
import org.jspecify.annotations.Nullable;
import org.slf4j.ILoggerFactory;
import org.slf4j.IMarkerFactory;
import org.slf4j.Logger;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.AbstractLogger;
import org.slf4j.helpers.BasicMarkerFactory;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.spi.LocationAwareLogger;
import org.slf4j.spi.MDCAdapter;

/**
 * Log4j 2 takes as long to start as a small job takes to run. Under the default configuration its levels are known, so
 * these loggers leave it alone until a line must be written, or the program starts it.
 */
public final class DeferredLoggers implements org.slf4j.spi.SLF4JServiceProvider, ILoggerFactory {
    /** These warn on every start: that Hadoop's optional native library is absent, or that Java's proxies are obeyed. */
    static final Set<String> ERRORS_ONLY = Set.of(
            "org.apache.hadoop.util.NativeCodeLoader",
            "org.apache.hadoop.hdfs.shortcircuit.DomainSocketFactory",
            "org.apache.hadoop.crypto.OpensslCipher",
            "org.eclipse.aether.transport.apache.ApacheTransporter");

    private static volatile boolean started;

    private static final SLF4JServiceProvider LOG4J = new SLF4JServiceProvider();

    private final Map<String, Logger> loggers = new ConcurrentHashMap<>();
    private final IMarkerFactory markers = new BasicMarkerFactory();

    static void log4jHasStarted() {
        started = true;
    }

    @Override
    public Logger getLogger(String name) {
        return loggers.computeIfAbsent(name, Deferred::new);
    }

    @Override
    public ILoggerFactory getLoggerFactory() {
        return this;
    }

    @Override
    public IMarkerFactory getMarkerFactory() {
        return markers;
    }

    @Override
    public MDCAdapter getMDCAdapter() {
        return LOG4J.getMDCAdapter();
    }

    @Override
    public String getRequestedApiVersion() {
        return LOG4J.getRequestedApiVersion();
    }

    @Override
    public void initialize() {
        LOG4J.initialize();
    }

    private static final class Deferred extends LegacyAbstractLogger {
        private static final long serialVersionUID = 1;

        private transient volatile @Nullable LocationAwareLogger target;

        Deferred(String name) {
            this.name = name;
        }

        private LocationAwareLogger target() {
            LocationAwareLogger known = target;
            if (known == null) {
                known = (LocationAwareLogger) LOG4J.getLoggerFactory().getLogger(name);
                target = known;
            }
            return known;
        }

        @Override
        public boolean isTraceEnabled() {
            return started && target().isTraceEnabled();
        }

        @Override
        public boolean isDebugEnabled() {
            return started && target().isDebugEnabled();
        }

        @Override
        public boolean isInfoEnabled() {
            return started && target().isInfoEnabled();
        }

        @Override
        public boolean isWarnEnabled() {
            return started ? target().isWarnEnabled() : !ERRORS_ONLY.contains(name);
        }

        @Override
        public boolean isErrorEnabled() {
            return !started || target().isErrorEnabled();
        }

        @Override
        protected String getFullyQualifiedCallerName() {
            return AbstractLogger.class.getName();
        }

        @Override
        protected void handleNormalizedLoggingCall(
                Level level, @Nullable Marker marker, String pattern, Object[] arguments, @Nullable Throwable thrown) {
            target().log(marker, getFullyQualifiedCallerName(), level.toInt(), pattern, arguments, thrown);
        }
    }
}
