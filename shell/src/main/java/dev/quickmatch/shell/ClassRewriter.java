package dev.quickmatch.shell;

import dev.quickmatch.shell.tasks.Linker;
import dev.quickmatch.shell.tasks.Slot;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Turns a class that a compiler made from typed lines into the one that runs. It reaches variables and methods through {@link Linker},
 * can be stopped, and has the lines that were typed. Each new instruction leaves the stack as the old one did.
 */
final class ClassRewriter extends ClassVisitor {
    static final Handle READ = bootstrap("read", "I");
    static final Handle CALL = bootstrap("call", "I");
    private static final Handle WRITE = bootstrap("write", "I");
    private static final Handle INTERRUPT_CHECK = bootstrap("interruptCheck", "");

    private final String className;
    private final Slots slots;
    private final SourceLines lines;

    private ClassRewriter(ClassWriter out, String className, Slots slots, SourceLines lines) {
        super(Opcodes.ASM9, out);
        this.className = className;
        this.slots = slots;
        this.lines = lines;
    }

    static byte[] rewrite(byte[] classFile, Slots slots, SourceLines lines) {
        return rewrite(classFile, slots, lines, 0);
    }

    /** Equal for two compilations that differ only in their lines, and in which wrappers hold what they use. */
    static byte[] meaningOf(byte[] classFile, Slots slots) {
        return rewrite(classFile, slots, new SourceMap(), ClassReader.SKIP_DEBUG);
    }

    private static byte[] rewrite(byte[] classFile, Slots slots, SourceLines lines, int options) {
        ClassReader in = new ClassReader(classFile);
        ClassWriter out = new ClassWriter(0);
        in.accept(new ClassRewriter(out, in.getClassName(), slots, lines), options);
        return out.toByteArray();
    }

    @Override
    public void visitSource(@Nullable String file, @Nullable String debug) {
        super.visitSource(lines.file(), null);
    }

    @Override
    public MethodVisitor visitMethod(
            int access, String name, String descriptor, @Nullable String generic, String @Nullable [] thrown) {
        // A class whose initialiser is cut short can never be used again.
        return new Code(super.visitMethod(access, name, descriptor, generic, thrown), !name.equals("<clinit>"));
    }

    private final class Code extends MethodVisitor {
        private final boolean stoppable;
        private final Set<Label> passed = new HashSet<>();

        Code(MethodVisitor out, boolean stoppable) {
            super(Opcodes.ASM9, out);
            this.stoppable = stoppable;
        }

        @Override
        public void visitCode() {
            super.visitCode();
            interruptCheck();
        }

        @Override
        public void visitLabel(Label label) {
            passed.add(label);
            super.visitLabel(label);
        }

        @Override
        public void visitJumpInsn(int opcode, Label target) {
            if (passed.contains(target)) {
                interruptCheck();
            }
            super.visitJumpInsn(opcode, target);
        }

        @Override
        public void visitLineNumber(int line, Label start) {
            super.visitLineNumber(lines.lineOf(line), start);
        }

        @Override
        public void visitFieldInsn(int opcode, String owner, String name, String type) {
            Slot variable = slots.variable(owner, name);
            if (variable == null) {
                super.visitFieldInsn(opcode, owner, name, type);
            } else if (opcode == Opcodes.GETSTATIC) {
                super.visitInvokeDynamicInsn(name, "()" + type, READ, variable.number());
            } else {
                super.visitInvokeDynamicInsn(name, "(" + type + ")V", WRITE, variable.number());
            }
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
            Slot method = slots.method(owner, name, descriptor);
            // Recursion stays within one definition.
            if (method == null || owner.equals(className)) {
                super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
            } else {
                super.visitInvokeDynamicInsn(name, descriptor, CALL, method.number());
            }
        }

        private void interruptCheck() {
            if (stoppable) {
                super.visitInvokeDynamicInsn("interruptCheck", "()V", INTERRUPT_CHECK);
            }
        }
    }

    private static Handle bootstrap(String name, String constants) {
        return new Handle(
                Opcodes.H_INVOKESTATIC,
                Type.getInternalName(Linker.class),
                name,
                "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;" + constants
                        + ")Ljava/lang/invoke/CallSite;",
                false);
    }
}
