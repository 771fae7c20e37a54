package dev.quickmatch.codec.key;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Tells the {@code equals} that the compiler gave a record from one that a person wrote. */
final class RecordEquals extends ClassVisitor {
    private boolean isGenerated;

    private RecordEquals() {
        super(Opcodes.ASM9);
    }

    /** The compiler's is final. A person's may be too, so the class file decides where there is one. */
    static boolean isGenerated(Class<?> record) {
        try (InputStream in = record.getResourceAsStream("/" + record.getName().replace('.', '/') + ".class")) {
            boolean isFinal =
                    Modifier.isFinal(record.getMethod("equals", Object.class).getModifiers());
            return isFinal && (in == null || isGeneratedIn(in));
        } catch (NoSuchMethodException | IOException e) {
            throw new IllegalStateException("Cannot read the class " + record.getName(), e);
        }
    }

    private static boolean isGeneratedIn(InputStream classFile) throws IOException {
        RecordEquals visitor = new RecordEquals();
        try {
            new ClassReader(classFile).accept(visitor, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
        } catch (IllegalArgumentException e) {
            // A class file of a later Java.
            return true;
        }
        return visitor.isGenerated;
    }

    @Override
    public MethodVisitor visitMethod(
            int access, String method, String descriptor, @Nullable String signature, String @Nullable [] exceptions) {
        return new MethodVisitor(Opcodes.ASM9) {
            @Override
            public void visitInvokeDynamicInsn(String name, String type, Handle bootstrap, Object... arguments) {
                isGenerated |= name.equals("equals") && bootstrap.getOwner().equals("java/lang/runtime/ObjectMethods");
            }
        };
    }
}
