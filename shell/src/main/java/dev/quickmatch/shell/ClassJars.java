package dev.quickmatch.shell;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * The shell's classes as executors get them: a jar for each job before which there were new ones. Safe for any thread.
 */
final class ClassJars {
    private final Map<String, byte[]> waiting = new LinkedHashMap<>();
    private final List<Path> jars = new ArrayList<>();

    /** Adds a class without the method that runs the typed line. A wrapper that holds nothing else is left out. */
    synchronized void add(String className, byte[] classFile) {
        ClassWriter out = new ClassWriter(0);
        WithoutTheLine filter = new WithoutTheLine(out, className);
        new ClassReader(classFile).accept(filter, 0);
        if (filter.isNeeded) {
            waiting.put(className, out.toByteArray());
        }
    }

    synchronized List<Path> all() {
        if (!waiting.isEmpty()) {
            try {
                jars.add(write());
            } catch (IOException e) {
                throw new UncheckedIOException("The shell cannot write its classes to java.io.tmpdir: " + e, e);
            }
            waiting.clear();
        }
        return List.copyOf(jars);
    }

    private Path write() throws IOException {
        Path jar = Files.createTempFile("quickmatch-shell-", ".jar");
        jar.toFile().deleteOnExit();
        try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(jar)))) {
            for (Map.Entry<String, byte[]> type : waiting.entrySet()) {
                zip.putNextEntry(new ZipEntry(type.getKey() + ".class"));
                zip.write(type.getValue());
            }
        }
        return jar;
    }

    private static final class WithoutTheLine extends ClassVisitor {
        private final boolean isWrapper;
        boolean isNeeded;

        WithoutTheLine(ClassWriter out, String className) {
            super(Opcodes.ASM9, out);
            isWrapper = WrapperNames.isWrapper(className);
            isNeeded = !isWrapper;
        }

        @Override
        public void visitNestMember(String member) {
            isNeeded = true;
            super.visitNestMember(member);
        }

        @Override
        public @Nullable MethodVisitor visitMethod(
                int access, String name, String descriptor, @Nullable String generic, String @Nullable [] thrown) {
            if (isWrapper && WrapperNames.runsTheLine(name)) {
                return null;
            }
            isNeeded |= !name.equals("<init>");
            return super.visitMethod(access, name, descriptor, generic, thrown);
        }
    }
}
