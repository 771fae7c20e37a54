package dev.quickmatch.shell;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Gives Scala's wrappers the form of JShell's. Scala runs a line in the static initialiser of its wrapper object. An
 * executor would run it again on loading that class, and a local task would wait for the line that started it. So the
 * line moves into a method, which the object that prints the line's result calls.
 */
final class ScalaWrappers {
    static final String INSTANCE = "MODULE$";
    static final String LINE = "do_it$";
    private static final String INITIALISER = "<clinit>";

    private ScalaWrappers() {}

    /** The wrapper, with an initialiser that only makes the object. */
    static byte[] withLineInMethod(byte[] wrapper) {
        ClassReader in = new ClassReader(wrapper);
        String name = in.getClassName();
        ClassWriter out = new ClassWriter(0);
        in.accept(
                new ClassVisitor(Opcodes.ASM9, out) {
                    @Override
                    public MethodVisitor visitMethod(
                            int access,
                            String method,
                            String type,
                            @Nullable String generic,
                            String @Nullable [] thrown) {
                        return method.equals(INITIALISER)
                                ? new Line(super.visitMethod(access, LINE, type, null, null), name)
                                : super.visitMethod(access, method, type, generic, thrown);
                    }
                },
                0);
        MethodVisitor code = out.visitMethod(Opcodes.ACC_STATIC, INITIALISER, "()V", null, null);
        code.visitCode();
        code.visitTypeInsn(Opcodes.NEW, name);
        code.visitInsn(Opcodes.DUP);
        code.visitMethodInsn(Opcodes.INVOKESPECIAL, name, "<init>", "()V", false);
        code.visitFieldInsn(Opcodes.PUTSTATIC, name, INSTANCE, "L" + name + ";");
        code.visitInsn(Opcodes.RETURN);
        code.visitMaxs(2, 0);
        code.visitEnd();
        return out.toByteArray();
    }

    /** The object that prints a line's result, with an initialiser that first has {@link ScalaLines} run the wrappers. */
    static byte[] runningFirst(byte[] printer, List<String> wrappers) {
        ClassWriter out = new ClassWriter(0);
        ClassVisitor running = new ClassVisitor(Opcodes.ASM9, out) {
            @Override
            public MethodVisitor visitMethod(
                    int access, String method, String type, @Nullable String generic, String @Nullable [] thrown) {
                MethodVisitor code = super.visitMethod(access, method, type, generic, thrown);
                for (String wrapper : method.equals(INITIALISER) ? wrappers : List.<String>of()) {
                    code.visitLdcInsn(Type.getObjectType(wrapper));
                    code.visitMethodInsn(
                            Opcodes.INVOKESTATIC,
                            Type.getInternalName(ScalaLines.class),
                            "run",
                            "(Ljava/lang/Class;)V",
                            false);
                }
                return code;
            }
        };
        new ClassReader(printer).accept(running, 0);
        return out.toByteArray();
    }

    /** Drops the object that the line makes at its start, since the initialiser has made one. */
    private static final class Line extends MethodVisitor {
        private final String wrapper;

        Line(MethodVisitor out, String wrapper) {
            super(Opcodes.ASM9, out);
            this.wrapper = wrapper;
        }

        @Override
        public void visitFieldInsn(int opcode, String owner, String name, String type) {
            if (opcode == Opcodes.PUTSTATIC && owner.equals(wrapper) && name.equals(INSTANCE)) {
                super.visitInsn(Opcodes.POP);
            } else {
                super.visitFieldInsn(opcode, owner, name, type);
            }
        }
    }
}
