package dev.quickmatch.executor;

import dev.quickmatch.config.Logging;
import java.io.IOException;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Loads users' jars child-first, so that a job's own Guava or Jackson wins. Classes that the job and the engine pass
 * to each other come from the parent even if the job bundles them. No {@link SplitLibrary} is split between the two.
 */
public final class UserClassLoader extends URLClassLoader {
    private static final List<String> SHARED = List.of(
            "java.",
            "javax.",
            "jdk.",
            "sun.",
            "com.sun.",
            "org.w3c.",
            "org.xml.",
            "org.ietf.",
            "org.apache.spark.",
            "dev.quickmatch.",
            "scala.",
            "org.apache.hadoop.",
            "org.apache.avro.",
            "com.esotericsoftware.",
            "org.objenesis.",
            "org.slf4j.",
            "org.apache.log4j.");

    static {
        registerAsParallelCapable();
    }

    private final boolean childFirst;

    /** Decided when the library is first needed, and then kept even if jars are added. */
    private final Map<SplitLibrary, Boolean> ledByJob = new ConcurrentHashMap<>();

    public UserClassLoader(List<Path> jars, ClassLoader parent, boolean childFirst) {
        super(urls(jars), parent);
        this.childFirst = childFirst;
        if (leads(SplitLibrary.LOG4J)) {
            Logging.start();
        }
    }

    /** A parent-first loader, which looks in the jars only for the classes that the program's own loader lacks. */
    public static UserClassLoader extend(ClassLoader program, List<Path> jars) {
        return new UserClassLoader(jars, program, false);
    }

    public void add(Path jar) {
        addURL(url(jar));
    }

    private static URL[] urls(List<Path> jars) {
        return jars.stream().map(UserClassLoader::url).toArray(URL[]::new);
    }

    /** Where the class would be loaded from. Null if it is nowhere. */
    public @Nullable URL classFile(String className) {
        String file = className.replace('.', '/') + ".class";
        return isParentFirst(className) ? super.getResource(file) : getResource(file);
    }

    /** Whether the class would be loaded from this loader's own jars. */
    public boolean isInJars(String className) {
        URL own = findResource(className.replace('.', '/') + ".class");
        return own != null && own.toString().equals(String.valueOf(classFile(className)));
    }

    private boolean isParentFirst(String className) {
        SplitLibrary library = SplitLibrary.of(className);
        return library != null
                ? !leads(library)
                : !childFirst || SHARED.stream().anyMatch(className::startsWith);
    }

    private boolean leads(SplitLibrary library) {
        return childFirst && ledByJob.computeIfAbsent(library, absent -> library.isLedBy(this));
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (isParentFirst(name)) {
            return super.loadClass(name, resolve);
        }
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            if (loaded != null) {
                return loaded;
            }
            try {
                return findClass(name);
            } catch (ClassNotFoundException e) {
                return SplitLibrary.of(name) == null ? getParent().loadClass(name) : copyFromParent(name);
            }
        }
    }

    private Class<?> copyFromParent(String name) throws ClassNotFoundException {
        try (InputStream in = getParent().getResourceAsStream(name.replace('.', '/') + ".class")) {
            if (in == null) {
                throw new ClassNotFoundException(name);
            }
            byte[] bytes = in.readAllBytes();
            return defineClass(name, bytes, 0, bytes.length);
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }

    @Override
    public @Nullable URL getResource(String name) {
        // A job that bundles another Hadoop must not replace the defaults of the one that runs.
        URL own = !childFirst || name.endsWith("-default.xml") ? null : findResource(name);
        return own != null ? own : super.getResource(name);
    }

    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
        List<URL> found = Collections.list(findResources(name));
        if (Stream.of(SplitLibrary.values()).noneMatch(library -> library.isSetUpBy(name) && leads(library))) {
            found.addAll(Collections.list(getParent().getResources(name)));
        }
        return Collections.enumeration(found);
    }

    private static URL url(Path jar) {
        try {
            return jar.toUri().toURL();
        } catch (MalformedURLException e) {
            throw new IllegalArgumentException("Not a usable path: " + jar, e);
        }
    }
}
