package dev.quickmatch.protocol;

import dev.quickmatch.config.Values;
import java.util.Locale;

/** What to tell the user when this JVM has run out of memory. */
public enum MemoryAdvice {
    DRIVER("driver"),
    EXECUTOR("executor");

    private final String role;

    MemoryAdvice(String role) {
        this.role = role;
    }

    /** The remedy for the kind of memory that the error names. {@code otherwise} is a way to need less heap. */
    public String remedy(OutOfMemoryError error, String otherwise) {
        String kind = String.valueOf(error.getMessage()).toLowerCase(Locale.ROOT);
        String options = " in spark." + role + ".extraJavaOptions";
        if (kind.contains("direct buffer") || kind.contains("direct memory")) {
            return "Raise -XX:MaxDirectMemorySize" + options + ", and spark." + role + ".memoryOverhead with it.";
        } else if (kind.contains("metaspace") || kind.contains("class space")) {
            return "Load fewer classes, or raise -XX:MaxMetaspaceSize and -XX:CompressedClassSpaceSize" + options + ".";
        } else if (kind.contains("native thread")) {
            return "Start fewer threads, or raise the machine's limit on them (ulimit -u).";
        } else if (kind.contains("array size") || kind.contains("required length") || kind.contains("array length")) {
            return "No array or string can have more than 2^31 elements, whatever the heap. Split that value.";
        }
        return heapRemedy(otherwise);
    }

    public String heapRemedy(String otherwise) {
        return "The " + role + "'s heap holds "
                + Values.formatBytes(Runtime.getRuntime().maxMemory()) + ". Raise --"
                + role + "-memory (spark." + role + ".memory)"
                + (this == DRIVER ? ", or -Xmx without spark-submit" : "") + ", or " + otherwise + ".";
    }
}
