package dev.quickmatch.shell;

import dev.quickmatch.config.UsageException;
import java.io.File;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.SparkContext;

/** What the shells of both languages do before their first line. */
public final class Startup {
    private Startup() {}

    /** Fails early, before the wait for a cluster. */
    public static void checkReadable(List<Path> scripts) {
        for (Path script : scripts) {
            if (!Files.isReadable(script)) {
                throw new UsageException("The script " + script + " of -i does not exist, or cannot be read.");
            }
        }
    }

    /** Returns the loader of what will be typed, which is now this thread's context class loader. */
    static ShellClasses prepare() {
        RetryWarningFilter.install();
        ShellClasses classes = new ShellClasses(Thread.currentThread().getContextClassLoader());
        Thread.currentThread().setContextClassLoader(classes);
        return classes;
    }

    /** The jars of {@code --jars}, which come first, and then this JVM's own. */
    public static String classPathOf(ClassLoader loader) {
        List<String> entries = new ArrayList<>();
        for (ClassLoader each = loader; each != null; each = each.getParent()) {
            if (each instanceof URLClassLoader jars) {
                for (URL jar : jars.getURLs()) {
                    entries.add(Path.of(URI.create(jar.toString())).toString());
                }
            }
        }
        entries.add(System.getProperty("java.class.path"));
        return String.join(File.pathSeparator, entries);
    }

    /** For the banner. */
    public static String describe(SparkContext sc) {
        return "The context is sc (master " + sc.master() + ", application " + sc.applicationId() + ")."
                + (sc.uiWebUrl().isDefined()
                        ? "\nThe web UI is at " + sc.uiWebUrl().get()
                        : "");
    }
}
