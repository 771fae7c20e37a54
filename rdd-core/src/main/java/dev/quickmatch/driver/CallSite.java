package dev.quickmatch.driver;

import java.util.Iterator;
import java.util.Set;

/** The line of the program that called the API. */
final class CallSite {
    private static final StackWalker WALKER = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    private static final Set<String> API =
            Set.of("org.apache.spark.api.java", "org.apache.spark.rdd", "org.apache.spark");

    private CallSite() {}

    /** Such as {@code map at Report.java:41}. */
    static String current() {
        return WALKER.walk(stack -> {
            StackWalker.StackFrame entry = null;
            for (Iterator<StackWalker.StackFrame> frames = stack.iterator(); frames.hasNext(); ) {
                StackWalker.StackFrame frame = frames.next();
                if (API.contains(frame.getDeclaringClass().getPackageName())) {
                    entry = frame;
                } else if (entry != null && !frame.getClassName().startsWith("dev.quickmatch.operations.")) {
                    String method = entry.getMethodName().equals("<init>")
                            ? entry.getDeclaringClass().getSimpleName()
                            : entry.getMethodName();
                    return method + " at " + frame.getFileName() + ":" + frame.getLineNumber();
                }
            }
            return "an unknown place";
        });
    }
}
