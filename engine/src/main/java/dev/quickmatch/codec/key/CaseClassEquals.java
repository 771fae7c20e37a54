package dev.quickmatch.codec.key;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Tells the {@code equals} that the Scala compiler gave a case class from one that a person wrote. No flag marks it. But
 * the compiler puts its methods side by side in the class file, and gives them all the line of the class's name.
 */
final class CaseClassEquals extends ClassVisitor {
    private static final Pattern GENERATED = Pattern.compile("product[A-Z]\\w+|canEqual|hashCode|toString|equals");

    /** The lines of {@code equals} and {@code productArity}. */
    private final Set<Integer> lines = new HashSet<>();

    /** How many of those two methods have been passed. */
    private int passed;

    private boolean areApart;
    private boolean hasCopy;

    private CaseClassEquals() {
        super(Opcodes.ASM9);
    }

    /** False too if the class is no case class, or has no class file that can be read. */
    static boolean isGenerated(Class<?> type) {
        try (InputStream in = type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
            if (in == null) {
                return false;
            }
            CaseClassEquals visitor = new CaseClassEquals();
            new ClassReader(in).accept(visitor, ClassReader.SKIP_FRAMES);
            return visitor.passed == 2 && visitor.hasCopy && !visitor.areApart && visitor.lines.size() <= 1;
        } catch (IllegalArgumentException e) {
            // A class file of a later Java.
            return false;
        } catch (IOException e) {
            throw new IllegalStateException("Cannot read the class " + type.getName(), e);
        }
    }

    @Override
    public @Nullable MethodVisitor visitMethod(
            int access, String method, String descriptor, @Nullable String signature, String @Nullable [] exceptions) {
        hasCopy |= method.equals("copy");
        if (!method.equals("productArity")
                && !(method.equals("equals") && descriptor.equals("(Ljava/lang/Object;)Z"))) {
            areApart |= passed == 1 && !GENERATED.matcher(method).matches() && !method.contains("$");
            return null;
        }
        passed++;
        return new MethodVisitor(Opcodes.ASM9) {
            @Override
            public void visitLineNumber(int line, Label start) {
                lines.add(line);
            }
        };
    }
}
