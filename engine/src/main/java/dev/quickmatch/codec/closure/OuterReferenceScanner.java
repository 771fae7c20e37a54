package dev.quickmatch.codec.closure;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Finds which references to outer objects are read, in the class files of one top-level class and all the classes
 * inside it. Source code cannot name such a field, so no other class reads it. Lambdas are methods of those same
 * classes.
 */
final class OuterReferenceScanner extends ClassVisitor {
    static final String PREFIX = "this$";

    private record Member(String owner, String name) {}

    /** By top-level class. Empty if one of its class files cannot be had or understood. */
    private static final ClassValue<Optional<OuterReferenceScanner>> KNOWN = new ClassValue<>() {
        @Override
        protected Optional<OuterReferenceScanner> computeValue(Class<?> topLevel) {
            OuterReferenceScanner reads = new OuterReferenceScanner(internalName(topLevel));
            try {
                return reads.scanAll(topLevel) ? Optional.of(reads) : Optional.empty();
            } catch (IOException | IllegalArgumentException e) {
                return Optional.empty();
            }
        }
    };

    private final String topLevel;
    private final Set<String> seen = new HashSet<>();
    private final Queue<String> pending = new ArrayDeque<>();
    private final Set<Member> declared = new HashSet<>();
    private final Set<Member> read = new HashSet<>();
    private String current = "";

    private OuterReferenceScanner(String topLevel) {
        super(Opcodes.ASM9);
        this.topLevel = topLevel;
        enqueue(topLevel);
    }

    /** True whenever the class files leave a doubt. */
    static boolean mayBeRead(Field outer) {
        Class<?> topLevel = outer.getDeclaringClass();
        try {
            while (topLevel.getEnclosingClass() != null) {
                topLevel = topLevel.getEnclosingClass();
            }
        } catch (LinkageError e) {
            return true;
        }
        Member field = new Member(internalName(outer.getDeclaringClass()), outer.getName());
        return KNOWN.get(topLevel).map(reads -> reads.mayBeRead(field)).orElse(true);
    }

    /** A read through a class that does not declare the field may reach any inherited one of that name. */
    private boolean mayBeRead(Member field) {
        return !declared.contains(field)
                || read.contains(field)
                || read.stream().anyMatch(other -> other.name().equals(field.name()) && !declared.contains(other));
    }

    private boolean scanAll(Class<?> neighbour) throws IOException {
        while (!pending.isEmpty()) {
            current = pending.remove();
            try (InputStream in = neighbour.getResourceAsStream("/" + current + ".class")) {
                if (in == null) {
                    return false;
                }
                new ClassReader(in).accept(this, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
            }
        }
        return true;
    }

    private void enqueue(String name) {
        if (seen.add(name)) {
            pending.add(name);
        }
    }

    @Override
    public void visitInnerClass(String name, @Nullable String outer, @Nullable String simpleName, int access) {
        if (name.startsWith(topLevel + "$")) {
            enqueue(name);
        }
    }

    @Override
    public @Nullable FieldVisitor visitField(
            int access, String name, String descriptor, @Nullable String signature, @Nullable Object value) {
        if (name.startsWith(PREFIX)) {
            declared.add(new Member(current, name));
        }
        return null;
    }

    @Override
    public MethodVisitor visitMethod(
            int access, String method, String descriptor, @Nullable String signature, String @Nullable [] exceptions) {
        return new MethodVisitor(Opcodes.ASM9) {
            @Override
            public void visitFieldInsn(int opcode, String owner, String name, String type) {
                // A constructor reads the field of the object that it is making, and has run before that is shipped.
                boolean isInConstructor = method.equals("<init>") && owner.equals(current);
                if (opcode == Opcodes.GETFIELD && name.startsWith(PREFIX) && !isInConstructor) {
                    read.add(new Member(owner, name));
                }
            }
        };
    }

    private static String internalName(Class<?> type) {
        return type.getName().replace('.', '/');
    }
}
