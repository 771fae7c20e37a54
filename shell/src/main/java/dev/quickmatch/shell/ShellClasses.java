package dev.quickmatch.shell;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.codec.closure.InteractiveProgram;
import dev.quickmatch.shell.tasks.Slot;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * All that was ever typed, as classes. No class changes or goes, since cached records and running jobs may use it. The
 * interpreter's thread adds classes, and any thread may use them.
 */
final class ShellClasses extends ClassLoader implements InteractiveProgram, Slot.Home {
    static {
        registerAsParallelCapable();
    }

    private final Slots slots = new Slots();
    private final CallResolver callResolver = new CallResolver(this);
    private final ClassJars jars = new ClassJars();
    private final Map<String, byte[]> compiled = new HashMap<>();
    private final Set<String> unpublished = new LinkedHashSet<>();
    private final Map<String, byte[]> published = new ConcurrentHashMap<>();

    ShellClasses(ClassLoader parent) {
        super(parent);
    }

    /** Takes a class as it was compiled. It cannot be loaded before {@link #publish}. */
    void add(String className, byte[] classFile) {
        compiled.put(className, classFile);
        unpublished.add(className);
        if (WrapperNames.isWrapper(className)) {
            slots.declare(className, classFile);
        }
    }

    /**
     * Whether the class that has this name can stand for a new compilation of it. That keeps a type, and so the
     * variables and cached records of that type, when only a variable or method that it uses has been declared again.
     */
    boolean canStandFor(String className, byte[] classFile) {
        byte[] existing = compiled.get(className);
        return existing != null
                && !slots.hasAnyIn(WrapperNames.wrapperOf(className))
                && Arrays.equals(ClassRewriter.meaningOf(existing, slots), ClassRewriter.meaningOf(classFile, slots));
    }

    /** Puts the added classes to use. {@code lines} is asked with the name of a class. */
    void publish(Function<String, SourceLines> lines) {
        for (String className : unpublished) {
            byte[] classFile =
                    ClassRewriter.rewrite(requireNonNull(compiled.get(className)), slots, lines.apply(className));
            published.put(className, classFile);
            callResolver.add(ClassOutline.of(classFile));
            jars.add(className, classFile);
        }
        unpublished.forEach(slots::define);
        unpublished.clear();
    }

    @Nullable
    Slot variable(String wrapper, String name) {
        return slots.variable(wrapper, name);
    }

    @Override
    public Slot slot(int number) {
        return slots.get(number);
    }

    @Override
    public Globals globalsOf(Object functions) throws IOException {
        return VariableCapture.of(functions, slots, callResolver);
    }

    @Override
    public List<Path> jars() {
        return jars.all();
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        byte[] classFile = published.get(WrapperNames.internal(name));
        if (classFile == null) {
            throw new ClassNotFoundException(name);
        }
        return defineClass(name, classFile, 0, classFile.length);
    }

    /** The engine reads class files to see whether an inner class needs its outer object. */
    @Override
    public @Nullable InputStream getResourceAsStream(String name) {
        byte[] classFile = published.get(name.replaceFirst("\\.class$", ""));
        return classFile != null ? new ByteArrayInputStream(classFile) : super.getResourceAsStream(name);
    }
}
