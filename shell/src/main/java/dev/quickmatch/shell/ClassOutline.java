package dev.quickmatch.shell;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * What each method of a rewritten class refers to, among the shell's classes and slots.
 *
 * @param supertypes the direct ones, the superclass first
 * @param methods by name and descriptor, joined
 */
record ClassOutline(String name, List<String> supertypes, Map<String, List<Reference>> methods) {

    sealed interface Reference {}

    record Read(int slot, InputLine place) implements Reference {}

    /** Of one of the shell's methods, in whichever definition it has when the job starts. */
    record LateCall(int slot, String method) implements Reference {}

    /** Of a method or a constructor of a class, or of a lambda's body. */
    record Call(String owner, String method, boolean virtual) implements Reference {}

    /** An instance is made, and may be handed to anything. */
    record Creation(String type) implements Reference {}

    record StaticField(String owner) implements Reference {}

    static ClassOutline of(byte[] classFile) {
        ClassReader in = new ClassReader(classFile);
        List<String> supertypes = new ArrayList<>(List.of(in.getSuperName()));
        supertypes.addAll(List.of(in.getInterfaces()));
        Map<String, List<Reference>> methods = new HashMap<>();
        ClassVisitor visitor = new ClassVisitor(Opcodes.ASM9) {
            private String file = InputLine.STANDARD_INPUT;

            @Override
            public void visitSource(String source, @Nullable String debug) {
                file = source;
            }

            @Override
            public MethodVisitor visitMethod(
                    int access, String name, String descriptor, @Nullable String generic, String @Nullable [] thrown) {
                List<Reference> references = new ArrayList<>();
                if ((access & Opcodes.ACC_ABSTRACT) == 0) {
                    methods.put(name + descriptor, references);
                }
                return new Body(file, references);
            }
        };
        in.accept(visitor, ClassReader.SKIP_FRAMES);
        return new ClassOutline(in.getClassName(), supertypes, methods);
    }

    /** What calling a method handle of this kind does. */
    static List<Reference> ofHandle(int kind, String owner, String method) {
        if (!WrapperNames.isShellClass(owner) || kind < Opcodes.H_INVOKEVIRTUAL) {
            return List.of();
        }
        Call call = new Call(owner, method, kind == Opcodes.H_INVOKEVIRTUAL || kind == Opcodes.H_INVOKEINTERFACE);
        return kind == Opcodes.H_NEWINVOKESPECIAL ? List.of(new Creation(owner), call) : List.of(call);
    }

    private static final class Body extends MethodVisitor {
        private final List<Reference> references;
        private InputLine place;

        Body(String file, List<Reference> references) {
            super(Opcodes.ASM9);
            this.references = references;
            this.place = new InputLine(file, 0);
        }

        @Override
        public void visitLineNumber(int line, Label start) {
            place = new InputLine(place.file(), line);
        }

        @Override
        public void visitTypeInsn(int opcode, String type) {
            if (opcode == Opcodes.NEW && WrapperNames.isShellClass(type)) {
                references.add(new Creation(type));
            }
        }

        @Override
        public void visitFieldInsn(int opcode, String owner, String name, String type) {
            if (WrapperNames.isShellClass(owner) && (opcode == Opcodes.GETSTATIC || opcode == Opcodes.PUTSTATIC)) {
                references.add(new StaticField(owner));
            }
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
            if (WrapperNames.isShellClass(owner)) {
                boolean virtual = opcode == Opcodes.INVOKEVIRTUAL || opcode == Opcodes.INVOKEINTERFACE;
                references.add(new Call(owner, name + descriptor, virtual));
            }
        }

        @Override
        public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... constants) {
            if (bootstrap.equals(ClassRewriter.READ)) {
                references.add(new Read((Integer) constants[0], place));
            } else if (bootstrap.equals(ClassRewriter.CALL)) {
                references.add(new LateCall((Integer) constants[0], name + descriptor));
            }
            for (Object constant : constants) {
                if (constant instanceof Handle handle) {
                    references.addAll(
                            ofHandle(handle.getTag(), handle.getOwner(), handle.getName() + handle.getDesc()));
                }
            }
        }
    }
}
