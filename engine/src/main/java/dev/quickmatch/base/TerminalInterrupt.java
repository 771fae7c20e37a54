package dev.quickmatch.base;

/** Ctrl-C, which a terminal sends to a program and to all of its children. */
public final class TerminalInterrupt {
    private TerminalInterrupt() {}

    /** For a child whose parent decides what Ctrl-C means. Returns false if this JVM cannot ignore it. */
    public static boolean ignore() {
        // By reflection, since javac's warning about these classes cannot be suppressed.
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            signal.getMethod("handle", signal, handler)
                    .invoke(
                            null,
                            signal.getConstructor(String.class).newInstance("INT"),
                            handler.getField("SIG_IGN").get(null));
            return true;
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }
}
