package dev.quickmatch.shell;

import java.util.Enumeration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.log4j.ConsoleAppender;
import org.apache.log4j.LogManager;
import org.apache.log4j.spi.Filter;
import org.apache.log4j.spi.LoggingEvent;

/**
 * Lets only each stage's first warning of a retry reach the screen, since a mistake in a function fails every attempt
 * of every task.
 */
final class RetryWarningFilter extends Filter {
    private static final Pattern RETRY = Pattern.compile("Task \\d+ of (stage .*?) failed, and will be retried");

    private final Set<String> stages = ConcurrentHashMap.newKeySet();

    private RetryWarningFilter() {}

    static void install() {
        for (Enumeration<?> all = LogManager.getRootLogger().getAllAppenders(); all.hasMoreElements(); ) {
            if (all.nextElement() instanceof ConsoleAppender console) {
                console.addFilter(new RetryWarningFilter());
            }
        }
    }

    @Override
    public int decide(LoggingEvent event) {
        Matcher retry = RETRY.matcher(String.valueOf(event.getRenderedMessage()));
        return retry.lookingAt() && !stages.add(retry.group(1)) ? DENY : NEUTRAL;
    }
}
