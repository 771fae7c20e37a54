package dev.quickmatch.shell;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.ConsoleAppender;
import org.apache.logging.log4j.core.filter.AbstractFilter;

/**
 * Lets only each stage's first warning of a retry reach the screen, since a mistake in a function fails every attempt
 * of every task.
 */
final class RetryWarningFilter extends AbstractFilter {
    private static final Pattern RETRY = Pattern.compile("Task \\d+ of (stage .*?) failed, and will be retried");

    private final Set<String> stages = ConcurrentHashMap.newKeySet();

    private RetryWarningFilter() {}

    static void install() {
        for (Appender appender :
                LoggerContext.getContext(false).getRootLogger().getAppenders().values()) {
            if (appender instanceof ConsoleAppender console) {
                console.addFilter(new RetryWarningFilter());
            }
        }
    }

    @Override
    public Result filter(LogEvent event) {
        Matcher retry = RETRY.matcher(String.valueOf(event.getMessage().getFormattedMessage()));
        return retry.lookingAt() && !stages.add(retry.group(1)) ? Result.DENY : Result.NEUTRAL;
    }
}
