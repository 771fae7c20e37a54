package dev.quickmatch.driver.coordination;

import java.util.Iterator;
import java.util.Set;

/** Finds the line of the program that called the API. Safe for any thread. */
public final class CallSites {
    private static final StackWalker WALKER = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    /** Its frames lie between those of the API, and are never the program's line. */
    private static final String SCALA_LIBRARY = "scala.";

    private final Set<String> apiPackages;
    private final LocalProperties properties;

    public CallSites(Set<String> apiPackages, LocalProperties properties) {
        this.apiPackages = apiPackages;
        this.properties = properties;
    }

    /** What the thread has set with {@code setCallSite}, or else {@link #programLine}. */
    public String current() {
        String given = properties.get(LocalProperties.CALL_SITE);
        return given != null ? given : programLine();
    }

    /** Such as {@code map at Report.java:41}. */
    public String programLine() {
        return WALKER.walk(stack -> {
            StackWalker.StackFrame entry = null;
            for (Iterator<StackWalker.StackFrame> frames = stack.iterator(); frames.hasNext(); ) {
                StackWalker.StackFrame frame = frames.next();
                if (apiPackages.contains(frame.getDeclaringClass().getPackageName())) {
                    entry = frame;
                } else if (entry != null && !frame.getClassName().startsWith(SCALA_LIBRARY)) {
                    String method = entry.getMethodName().equals("<init>")
                            ? entry.getDeclaringClass().getSimpleName()
                            : entry.getMethodName();
                    return method + " at " + frame.getFileName() + ":" + frame.getLineNumber();
                }
            }
            return "an unknown place";
        });
    }

    /** Gives this thread's later RDDs and jobs a call site that another thread has found. */
    void adopt(String site) {
        properties.set(LocalProperties.CALL_SITE, site);
    }
}
