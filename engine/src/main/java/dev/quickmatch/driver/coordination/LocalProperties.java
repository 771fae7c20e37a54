package dev.quickmatch.driver.coordination;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Spark's local properties, which each thread sets for the jobs that it starts. A new thread inherits those of the
 * thread that made it.
 */
public final class LocalProperties {
    public static final String GROUP = "spark.jobGroup.id";
    public static final String DESCRIPTION = "spark.job.description";
    public static final String INTERRUPT_ON_CANCEL = "spark.job.interruptOnCancel";
    public static final String CALL_SITE = "callSite.short";

    private static final String TAGS = "spark.job.tags";

    /** The maps never change, so threads and jobs can share them. */
    @SuppressWarnings("ThreadLocalUsage") // They belong to one context.
    private final ThreadLocal<@Nullable Map<String, String>> values = new InheritableThreadLocal<>();

    public Map<String, String> current() {
        return Objects.requireNonNullElse(values.get(), Map.of());
    }

    public @Nullable String get(String key) {
        return current().get(key);
    }

    /** A null value removes the property. */
    public void set(String key, @Nullable String value) {
        Map<String, String> changed = new HashMap<>(current());
        changed.compute(key, (same, old) -> value);
        values.set(Map.copyOf(changed));
    }

    public Set<String> tags() {
        return tagsOf(current());
    }

    public void setTags(Set<String> tags) {
        set(TAGS, tags.isEmpty() ? null : String.join(",", tags));
    }

    public static Set<String> tagsOf(Map<String, String> properties) {
        Set<String> tags =
                new TreeSet<>(Arrays.asList(properties.getOrDefault(TAGS, "").split(",", -1)));
        tags.remove("");
        return tags;
    }

    public static String checkTag(@Nullable String tag) {
        if (tag == null || tag.isEmpty() || tag.contains(",")) {
            throw new IllegalArgumentException("A job tag must be text without a comma, but is \"" + tag + "\"");
        }
        return tag;
    }
}
