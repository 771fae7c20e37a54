package dev.quickmatch.launcher;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** What one class file declares, and the names that it links against. Classes are named with slashes. */
final class ClassLinks extends ClassVisitor {
    /** A field or a method. */
    record Member(String owner, String name, String descriptor) {
        /** As a stack trace would show it. */
        String describe() {
            String member = owner.replace('/', '.') + (name.equals("<init>") ? "" : "." + name);
            if (!descriptor.startsWith("(")) {
                return member;
            }
            List<String> parameters = new ArrayList<>();
            for (Type parameter : Type.getArgumentTypes(descriptor)) {
                parameters.add(parameter.getClassName().replaceFirst(".*\\.", ""));
            }
            return (name.equals("<init>") ? "new " : "") + member + "(" + String.join(", ", parameters) + ")";
        }
    }

    final List<String> supertypes = new ArrayList<>();

    /** Each by its name and descriptor, joined. */
    final Set<String> declared = new HashSet<>();

    final Set<String> classes = new LinkedHashSet<>();
    final Set<Member> members = new LinkedHashSet<>();
    final Set<String> texts = new LinkedHashSet<>();

    /** Without {@code code}, it only has the supertypes and the declarations. */
    ClassLinks(byte[] classFile, boolean code) {
        super(Opcodes.ASM9);
        ClassReader in = new ClassReader(classFile);
        if (in.getSuperName() != null) {
            supertypes.add(in.getSuperName());
        }
        supertypes.addAll(List.of(in.getInterfaces()));
        classes.addAll(supertypes);
        in.accept(this, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES | (code ? 0 : ClassReader.SKIP_CODE));
    }

    @Override
    public @Nullable FieldVisitor visitField(
            int access, String name, String descriptor, @Nullable String generic, @Nullable Object value) {
        declared.add(name + descriptor);
        return null;
    }

    @Override
    public MethodVisitor visitMethod(
            int access, String name, String descriptor, @Nullable String generic, String @Nullable [] thrown) {
        declared.add(name + descriptor);
        return new Code(name);
    }

    private void use(Type type) {
        Type element = type.getSort() == Type.ARRAY ? type.getElementType() : type;
        if (element.getSort() == Type.OBJECT) {
            classes.add(element.getInternalName());
        }
    }

    private void use(String owner, String name, String descriptor) {
        use(Type.getObjectType(owner));
        if (!owner.startsWith("[")) {
            members.add(new Member(owner, name, descriptor));
        }
    }

    private final class Code extends MethodVisitor {
        private final String method;

        Code(String method) {
            super(Opcodes.ASM9);
            this.method = method;
        }

        @Override
        public void visitTypeInsn(int opcode, String type) {
            use(Type.getObjectType(type));
        }

        @Override
        public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
            use(owner, name, descriptor);
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
            // Scala gives a class a forwarder for each method of its traits, whether or not anything calls that.
            if (opcode != Opcodes.INVOKESTATIC || !name.equals(method + "$")) {
                use(owner, name, descriptor);
            }
        }

        @Override
        public void visitTryCatchBlock(Label start, Label end, Label handler, @Nullable String type) {
            if (type != null) {
                classes.add(type);
            }
        }

        @Override
        public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... constants) {
            use(Type.getReturnType(descriptor));
            for (Object constant : constants) {
                visitLdcInsn(constant);
            }
        }

        @Override
        public void visitLdcInsn(Object constant) {
            if (constant instanceof Type type) {
                use(type);
            } else if (constant instanceof Handle handle) {
                use(handle.getOwner(), handle.getName(), handle.getDesc());
            } else if (constant instanceof String text) {
                texts.add(text);
            }
        }
    }
}
